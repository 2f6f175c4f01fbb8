import { HashifError, type Note } from '../core/diagnostics';
import { outline } from '../core/directives/outline';
import { plan } from '../core/plan/handlers';
import type { Context } from '../core/plan/planner';
import { trim } from '../core/source/lines';
import type { Source } from '../core/source/source';
import { type Edit, slice, splice } from '../core/source/splicer';
import { languageOf } from '../languages';
import { parseSource } from '../script/parse';
import { editsOf, liveScript, settle, type Settled } from '../script/settle';
import { verifyScan } from '../script/verify';
import { toggle } from './toggle';

export type Output = 'strip' | 'blank' | 'toggle';

export interface Preprocessed {
  result: Source;
  notes: Note[];
  dependencies: string[];
  volatile: boolean;
}

/** The way of a text from comments to output: scan, pair, evaluate, settle, edit. */
export function preprocessSource(file: Source, output: Output, base: Context): Preprocessed {
  assertDecoded(file);
  const context = { ...base, reversible: output === 'toggle' };
  if (context.pick === undefined && !context.reader.hint.test(file.text))
    return { result: file, notes: [], dependencies: [], volatile: false };

  const language = languageOf(file);
  const outlined = outline(file, language, context);
  const planned = plan(outlined, context);
  const settled = settle(planned, outlined, context);
  const [script] = settled.layout.scripts;
  const isProgram = script?.start === 0 && context.pick === undefined;
  if (isProgram && script.parse && !script.sure) {
    const live = liveScript(script, settled);
    verifyScan(parseSource(live, script.parse, true), live, planned, language, context.reader.read);
  }

  let result = splice(
    planned.draft,
    output === 'toggle' ? toggle(settled, outlined.directives) : removals(settled, output === 'blank'),
  );
  if (context.pick !== undefined) result = slice(result, trim(result.text, { start: 0, end: result.text.length }));
  return {
    result,
    notes: [...planned.notes, ...settled.notes],
    dependencies: planned.dependencies,
    volatile: planned.volatile,
  };
}

function removals(settled: Settled, keepsLines: boolean): Edit[] {
  const { text } = settled.draft;
  const edits = editsOf(settled, keepsLines);
  if (!keepsLines) return edits;
  return edits.map(({ start, end, text: written = '' }) => {
    const breaks = text.slice(start, end).replace(/[^\r\n]+/g, '');
    // In JSX the line breaks go between the braces that are there to hold them.
    return { start, end, text: written === '{}' ? `{${breaks}}` : breaks + written.replace(/^[\r\n]+$/, '') };
  });
}

/** In UTF-16 that was read as UTF-8 no directive can be seen, and every branch would ship. */
export function assertDecoded(file: Source): void {
  if (!/^\uFFFD{0,2}(?:(?:[^\0]\0){3}|(?:\0[^\0]){3})/.test(file.text)) return;
  throw new HashifError(
    'encoding',
    'This file is UTF-16, but was read as UTF-8. Save it as UTF-8, or use the `hashif` command, which reads both.',
    { source: file, offset: 0 },
  );
}
