import { languageOf, mayHaveDirectives } from '../1-scan/languages';
import { PSOL_PREFIX } from '../1-scan/spellings';
import type { Directive } from '../2-parse/blocks';
import { parseUnit, type Unit } from '../2-parse/unit';
import { plan } from '../3-plan/plan';
import type { Context, Plan } from '../3-plan/types';
import { blank, type Render, strip } from '../5-text/outputs';
import { HashifError, type Note } from '../core/diagnostics';
import { lazy } from '../core/lazy';
import { trim } from '../core/lines';
import { applyRules } from '../core/rules';
import { Source } from '../core/source';
import { slice } from '../core/splicer';
import { type AppliedToText, applyToText } from './text';

const redacting = lazy(() => require('../5-text/redact') as typeof import('../5-text/redact'));
const toggling = lazy(() => require('../5-text/toggle') as typeof import('../5-text/toggle'));

const RENDERERS = { strip, blank, toggle: (edits, unit) => toggling().toggle(edits, unit) } satisfies Record<
  string,
  Render
>;

export type Output = keyof typeof RENDERERS;

export interface Preprocessed {
  result: Source;
  notes: Note[];
  dependencies: string[];
  volatile: boolean;
  /** Under `redact`, what a source map may show of each file. */
  redacted?: (() => Map<string, string>) | undefined;
}

/** A file as one build has it, with all that the steps have found on the way. */
export interface BuiltFile extends AppliedToText {
  unit: Unit;
  planned: Plan;
}

/** The way of a text from comments to output. Nothing if it plainly has no directive. */
export function buildFile(file: Source, context: Context, render: Render = strip): BuiltFile | undefined {
  const unit = parseFile(file, context);
  return unit && buildUnit(unit, context, render);
}

/** The same for a file that has been parsed already, as for another build. */
export function buildUnit(unit: Unit, context: Context, render: Render = strip): BuiltFile {
  const planned = plan(unit, context);
  return { unit, planned, ...applyToText(planned, unit, context, render) };
}

/** What `preprocess()`, the command and the bundler plugins make of a file. */
export function preprocessSource(file: Source, output: Output | Render, base: Context): Preprocessed {
  const context = output === 'toggle' ? { ...base, reversible: true } : base;
  const built = buildFile(file, context, typeof output === 'string' ? RENDERERS[output] : output);
  if (!built) return { result: file, notes: [], dependencies: [], volatile: false };
  const { unit, planned, result, edits, notes } = built;
  if (output === 'toggle' && result !== unit.source)
    toggling().assertReversible(unit.source, reopened(result, context), unit);
  const picked = context.pick !== undefined && slice(result, trim(result.text, { start: 0, end: result.text.length }));
  return {
    result: picked || result,
    notes: applyRules(notes, context.settings),
    dependencies: planned.dependencies,
    volatile: planned.volatile,
    redacted: context.settings.redact
      ? () => redacting().redactedSources(planned.expanded, edits.drops, file)
      : undefined,
  };
}

/** What the next toggle will make of a toggled text, before it hides anything. */
function reopened({ text, filename, legacy }: Source, context: Context): Source | undefined {
  try {
    return parseFile(new Source(text, filename, legacy), context)?.source;
  } catch (error) {
    if (error instanceof HashifError) return undefined;
    throw error;
  }
}

/** Scans and parses a file in the language that its name gives. Nothing if it plainly has no directive. */
export function parseFile(file: Source, context: Context): Unit | undefined {
  assertDecoded(file);
  if (context.pick === undefined && !mayHaveDirectives(file, context)) return undefined;
  const language = languageOf(file, context.settings);
  if (!context.reversible || !language.underlying) return withoutIdleDefinitions(parseUnit(file, language, context));
  const unit = parseUnit(file, language.underlying, context);
  const offset = unit.source.text.indexOf(PSOL_PREFIX);
  const message =
    'Templates cannot be toggled, so they stay as they are. Write the result elsewhere, with `--out-dir`.';
  if (offset >= 0) unit.notes.push({ severity: 'warning', code: 'skipped', message, source: unit.source, offset });
  return unit;
}

/** C is full of comments such as `#undef HAVE_X`. In a file where no other directive could ask for them, they stay. */
function withoutIdleDefinitions(unit: Unit): Unit {
  const isDefinition = ({ spelling: { kind } }: Directive): boolean =>
    kind === 'define' || kind === 'undef' || kind === 'near-miss';
  return unit.language.isForeign && unit.directives.every(isDefinition)
    ? { ...unit, directives: [], items: [], notes: [] }
    : unit;
}

/** In UTF-16 that was read as UTF-8 no directive can be seen, and every branch would ship. */
function assertDecoded(file: Source): void {
  if (!/^\uFFFD{0,2}(?:(?:[^\0]\0){3}|(?:\0[^\0]){3})/.test(file.text)) return;
  throw new HashifError(
    'encoding',
    'This file is UTF-16, but was read as UTF-8. Save it as UTF-8, or use the `hashif` command, which reads both.',
    { source: file, offset: 0 },
  );
}
