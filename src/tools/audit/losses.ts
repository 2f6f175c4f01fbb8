import { type Literal, type Script, scanText, type Site } from '../../compiler/1-scan/language';
import { languageOf } from '../../compiler/1-scan/languages';
import { shown } from '../../compiler/1-scan/token';
import { blocksIn, type Directive } from '../../compiler/2-parse/blocks';
import type { Unit } from '../../compiler/2-parse/unit';
import type { Context } from '../../compiler/3-plan/types';
import { type Range, rangeAt, subtract, union } from '../../compiler/core/ranges';
import type { Place, Source } from '../../compiler/core/source';
import type { Edge, Module } from '../../project/graph/modules';
import { spansOf } from '../view/spans';
import { candidatesIn, type Witness } from './witnesses';

/** Something that a build should not have, with what would show that it has shipped. */
export interface Loss extends Place {
  kind: 'branch' | 'orphan' | 'absent';
  /** The real path of its file. */
  path: string;
  /** How a message starts that is about it, such as "`#if PRO` loses". */
  claim: string;
  /** Source maps trace only scripts and styles. */
  medium: 'script' | 'style' | 'other';
  /** Where it is in the file. None for text that the file has included, which a map shows under another name. */
  ranges: Range[];
  /** The packages that it imports. */
  packages: string[];
  witnesses: Witness[];
  /** The comment that opens its block, or `''`. In a built file, it shows that the directives were not applied. */
  comment: string;
}

const MEDIA: Partial<Record<Site, Loss['medium']>> = { script: 'script', jsx: 'script', css: 'style', scss: 'style' };

/** What a file loses in this build: each losing branch that is not blank, and the code of each one-line directive that is off. */
export function branchesLostBy({ file, live, applied, lostImports }: Module, path: string): Loss[] {
  if (!applied) return [];
  const { unit, edits } = applied;
  const { expanded, drops } = edits;
  const openers = openersOf(unit);
  const literalsOf = literalsCache();
  const own = (source: Source, { start, end }: Range): Range[] =>
    spansOf(source, start, end).filter((span) => span.copied && span.source === file);
  // What one run of a loop loses, another may keep.
  const kept = union(own(live, { start: 0, end: live.text.length }));

  return drops.flatMap((drop, index): Loss[] => {
    if (drop.kind === 'directive' || expanded.text.slice(drop.start, drop.end).trim() === '') return [];
    const { directive } = drop;
    // A finding should point at the directive's comment, which is mostly the drop before.
    const previous = drops[index - 1];
    const opener = openers.get(directive);
    return [
      {
        kind: 'branch',
        path,
        source: expanded,
        offset: previous?.directive === directive ? previous.start : drop.start,
        claim: `\`${shown(directive)}\` loses`,
        medium: MEDIA[directive.comment.site] ?? 'other',
        ranges: union(own(expanded, drop)).flatMap((range) => subtract(range, kept)),
        packages: packagesOf(lostImports.filter(({ offset }) => rangeAt([drop], offset))),
        witnesses: candidatesIn(drop, directive.comment.site, edits, literalsOf),
        comment: opener ? unit.source.text.slice(opener.start, opener.end).trim() : '',
      },
    ];
  });
}

/** An orphan or an absent file is lost as a whole. A picture has an empty text, and so no witness. */
export function lossOfFile(
  { file }: Module,
  about: Pick<Loss, 'kind' | 'path' | 'claim'>,
  { settings, lexer }: Context,
): Loss {
  const language = languageOf(file, settings);
  const { comments, scripts } = scanText(file.text, language, lexer);
  const whole = { start: 0, end: file.text.length };
  const witnesses = candidatesIn(
    whole,
    language.site ?? 'markup',
    { expanded: file, comments, scripts },
    literalsCache(),
  );
  const isComponent = language.site === 'component' && scripts.length > 0;
  const medium = isComponent ? 'script' : ((language.site && MEDIA[language.site]) ?? 'other');
  return { ...about, source: file, offset: 0, medium, ranges: [whole], packages: [], witnesses, comment: '' };
}

/** `@a/b` for `@a/b/c`, and `a` for `a/b`. */
export function packagesOf(imports: Edge[]): string[] {
  return imports
    .filter(({ kind, resolution }) => kind !== 'address' && typeof resolution === 'string')
    .flatMap(({ specifier }) => /^~?((?:@[\w.-]+\/)?\w[\w.-]*)(?:$|\/)/.exec(specifier)?.[1] ?? []);
}

/** For an `#elif` or `#else` of the file, its `#if`. Any other directive of the file is its own opener. */
function openersOf({ directives, items }: Unit): Map<Directive, Directive> {
  const openers = new Map(directives.map((directive) => [directive, directive]));
  for (const { branches } of blocksIn(items)) {
    for (const { head } of branches) openers.set(head, branches[0].head);
  }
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
