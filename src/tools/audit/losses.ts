import { type Literal, type Script, scanText, type Site } from '../../compiler/1-scan/language';
import { languageOf } from '../../compiler/1-scan/languages';
import { shown } from '../../compiler/1-scan/token';
import { blocksIn, type Directive } from '../../compiler/2-parse/blocks';
import type { Unit } from '../../compiler/2-parse/unit';
import type { Context } from '../../compiler/3-plan/types';
import { lazy } from '../../compiler/core/lazy';
import { type Range, subtract } from '../../compiler/core/ranges';
import type { Place } from '../../compiler/core/source';
import { keptOf } from '../../compiler/core/spans';
import type { Module } from '../../project/graph/modules';
import { Tracer } from './tracer';
import type { Trace } from './traces';
import { candidatesIn } from './witnesses';

/** Something that a build should not have, with what would show that it has shipped. */
export interface Loss extends Place {
  /** An `idle` file is imported by live code, and used only by removed code. */
  kind: 'branch' | 'orphan' | 'idle' | 'absent';
  /** The real path of its file. */
  path: string;
  /** How a message starts that is about it, such as "`#if PRO` loses". */
  claim: string;
  medium: 'script' | 'style' | 'other';
  /** Where it is in the file. None for text that the file has included, which a map shows under another name. */
  ranges: Range[];
  /** Texts whose presence in a built file shows a leak. */
  witnesses: string[];
  /** For each of its parts that could ship by itself, what that would leave in a built file. */
  traces(): Trace[][];
  /** The comment that opens its block, or `''`. In a built file, it shows that the directives were not applied. */
  comment: string;
}

const MEDIA: Partial<Record<Site, Loss['medium']>> = { script: 'script', jsx: 'script', css: 'style', scss: 'style' };

/** What a file loses in this build: each losing branch that is not blank, and the code of each one-line directive that is off. */
export function branchesLostBy(module: Module): Loss[] {
  const { path, file, live, applied } = module;
  if (!applied) return [];
  const { unit, edits } = applied;
  const { expanded, drops } = edits;
  const openers = openersOf(unit);
  const literalsOf = literalsCache();
  const kept = keptOf(file, live);
  const tracer = new Tracer(module, edits, drops);

  return drops.flatMap((drop, index): Loss[] => {
    if (drop.kind === 'directive' || expanded.text.slice(drop.start, drop.end).trim() === '') return [];
    const { directive } = drop;
    const { site } = directive.comment;
    // A finding should point at the directive's comment, which is mostly the drop before.
    const previous = drops[index - 1];
    const opener = openers.get(directive);
    return [
      {
        kind: 'branch',
        path,
        source: expanded,
        offset: previous?.directive === directive ? previous.start : drop.start,
        claim: `This build removes the code under \`${shown(directive)}\``,
        medium: MEDIA[site] ?? 'other',
        ranges: keptOf(file, expanded, drop).flatMap((range) => subtract(range, kept)),
        witnesses: candidatesIn(drop, site, edits, literalsOf),
        traces: lazy(() => tracer.tracesIn(drop, site)),
        comment: opener ? unit.source.text.slice(opener.start, opener.end).trim() : '',
      },
    ];
  });
}

/** An orphan or an absent file is lost as a whole. A picture has an empty text, and so no witness. */
export function lossOfFile(module: Module, about: Pick<Loss, 'kind' | 'path' | 'claim'>, context: Context): Loss {
  const { file } = module;
  const language = languageOf(file, context.settings);
  const scanned = { ...scanText(file.text, language, context.lexer), expanded: file };
  const whole = { start: 0, end: file.text.length };
  const site = language.site ?? 'markup';
  const isComponent = site === 'component' && scanned.scripts.length > 0;
  return {
    ...about,
    source: file,
    offset: 0,
    medium: isComponent ? 'script' : (MEDIA[site] ?? 'other'),
    ranges: [whole],
    witnesses: candidatesIn(whole, site, scanned, literalsCache()),
    traces: lazy(() => new Tracer(module, scanned, [whole]).tracesIn(whole, site)),
    comment: '',
  };
}

/** For each head of a branch, the `#if` of its block. Any other directive is its own opener. */
function openersOf({ directives, items }: Unit): Map<Directive, Directive> {
  const openers = new Map(directives.map((directive) => [directive, directive]));
  for (const { branches } of blocksIn(items)) for (const { head } of branches) openers.set(head, branches[0].head);
  return openers;
}

/** `Script.literals` scans the whole script, which must not happen again for each of its branches. */
function literalsCache(): (script: Script) => Literal[] {
  const known = new Map<Script, Literal[]>();
  return (script) => {
    if (!known.has(script)) known.set(script, script.literals());
    return known.get(script)!;
  };
}
