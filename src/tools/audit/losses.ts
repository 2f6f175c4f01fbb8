import { type Literal, type Script, scanText, type Site } from '../../compiler/1-scan/language';
import { languageOf } from '../../compiler/1-scan/languages';
import { shown } from '../../compiler/1-scan/token';
import { blocksIn, type Directive } from '../../compiler/2-parse/blocks';
import type { Unit } from '../../compiler/2-parse/unit';
import type { Context } from '../../compiler/3-plan/types';
import { type Range, rangeAt, subtract } from '../../compiler/core/ranges';
import type { Place, Source } from '../../compiler/core/source';
import type { Edge, Module } from '../../project/graph/modules';
import { keptOf } from '../view/spans';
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
  /**
   * For a constant, the branch that wins, and for members of an enum, the others. Tools inline those, or leave them out of
   * the map, so only a mapping into this shows that the loss would have had one too.
   */
  winner?: Range[] | undefined;
  /** The packages that it imports. */
  packages: string[];
  witnesses: Witness[];
  /** The comment that opens its block, or `''`. In a built file, it shows that the directives were not applied. */
  comment: string;
}

const MEDIA: Partial<Record<Site, Loss['medium']>> = { script: 'script', jsx: 'script', css: 'style', scss: 'style' };

/** `const LIMIT = 100`, `let mode: Mode = 'a'` or `const enum` */
const CONSTANT =
  /\b(?:const|let|var)\s+[\w$]+\s*(?::[^=;]+)?=\s*(?:[-\d.'"`]|(?:true|false|null|undefined|Infinity)\b)|\benum\s/;

/** What a file loses in this build: each losing branch that is not blank, and the code of each one-line directive that is off. */
export function branchesLostBy({ path, file, live, applied, lostImports }: Module): Loss[] {
  if (!applied) return [];
  const { unit, edits } = applied;
  const { expanded, drops } = edits;
  const blocks = blocksOf(unit);
  const literalsOf = literalsCache();
  const own = (source: Source, range: Range): Range[] => keptOf(file, source, range);
  const kept = keptOf(file, live);
  const lost = subtract({ start: 0, end: file.text.length }, kept);

  return drops.flatMap((drop, index): Loss[] => {
    if (drop.kind === 'directive' || expanded.text.slice(drop.start, drop.end).trim() === '') return [];
    const { directive } = drop;
    // A finding should point at the directive's comment, which is mostly the drop before.
    const previous = drops[index - 1];
    const { opener, extent } = blocks.get(directive) ?? {};
    const setsConstant = extent && CONSTANT.test(expanded.text.slice(drop.start, drop.end));
    const body = enumAround(expanded.text, drop);
    const winner = (body ? own(expanded, body) : setsConstant ? own(unit.source, extent) : [])
      .flatMap((outer) => subtract(outer, lost))
      .filter(({ start, end }) => file.text.slice(start, end).trim() !== '');
    return [
      {
        kind: 'branch',
        path,
        source: expanded,
        offset: previous?.directive === directive ? previous.start : drop.start,
        claim: `This build removes the code under \`${shown(directive)}\``,
        medium: MEDIA[directive.comment.site] ?? 'other',
        ranges: own(expanded, drop).flatMap((range) => subtract(range, kept)),
        winner: winner.length > 0 ? winner : undefined,
        packages: packagesOf(lostImports().filter(({ offset }) => rangeAt([drop], offset))),
        witnesses: candidatesIn(drop, directive.comment.site, edits, literalsOf),
        comment: opener ? unit.source.text.slice(opener.start, opener.end).trim() : '',
      },
    ];
  });
}

/** What stands between the braces of the enum that a range lies in. */
function enumAround(text: string, { start, end }: Range): Range | undefined {
  const brace = text.lastIndexOf('{', start);
  const isInEnum =
    /\benum\s+[\w$]+\s*$/.test(text.slice(Math.max(0, brace - 100), brace)) && text.indexOf('}', brace) >= end;
  return isInEnum ? { start: brace + 1, end: text.indexOf('}', end) } : undefined;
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

/** For each head of a branch, the `#if` of its block and all that the block spans. Any other directive is its own opener. */
function blocksOf({ directives, items }: Unit): Map<Directive, { opener: Directive; extent?: Range }> {
  const blocks: ReturnType<typeof blocksOf> = new Map(directives.map((opener) => [opener, { opener }]));
  for (const { branches } of blocksIn(items)) {
    const extent = { start: branches[0].head.start, end: branches.at(-1)!.tail.end };
    for (const { head } of branches) blocks.set(head, { opener: branches[0].head, extent });
  }
  return blocks;
}

/** `Script.literals` scans the whole script, which must not happen again for each of its branches. */
function literalsCache(): (script: Script) => Literal[] {
  const known = new Map<Script, Literal[]>();
  return (script) => {
    if (!known.has(script)) known.set(script, script.literals());
    return known.get(script)!;
  };
}
