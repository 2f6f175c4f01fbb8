import { type Range, rangeAt } from '../../compiler/core/ranges';
import { wordsIn, wordsWithin } from '../../compiler/javascript/words';
import { gatedOffsetsOf, gatesOf } from './gates';
import type { Point, Variants } from './variants';

/** These stand in nearly all code, and tie no two places together. */
const KEYWORDS = new Set(
  `as async await class const default else export false for from function if import let new null return string number this
  true type var void`.split(/\s+/),
);

/** The words of a text that could be the names of something. */
export function namesIn(text: string): Set<string> {
  return new Set(wordsIn(text).filter((word) => !KEYWORDS.has(word) && !/^\d/.test(word)));
}

/** Where code under a directive has one of these names, in any script of the project. */
export function gatedMentionsOf(names: ReadonlySet<string>, variants: Variants): Point[] {
  return variants.views().flatMap((view) => {
    const { filename: path, text } = view.file;
    const governed: Range[] = view.dead.length > 0 ? [...gatesOf(view), ...view.dead] : gatesOf(view);
    const words = governed.flatMap((range) => wordsWithin(text, range));
    const offsets = words.filter(({ name }) => names.has(name)).map(({ offset }) => offset);
    return [...new Set(offsets)]
      .filter((offset) => !rangeAt(view.directives, offset))
      .map((offset) => ({ path, offset }));
  });
}

/** One point in each piece of code under a directive, in these files. */
export function gatedPointsIn(paths: Iterable<string>, variants: Variants): Point[] {
  return [...new Set(paths)].flatMap((path) => {
    const view = variants.anyViewAt(path);
    return view ? gatedOffsetsOf(view).map((offset) => ({ path, offset })) : [];
  });
}
