import { basename } from 'node:path';
import { covering, inOrder, type Range } from '../../compiler/core/ranges';
import { wordsIn } from '../../compiler/javascript/words';
import { obstacleIn, withheld } from './agreement';
import { gatedMentionsOf } from './mentions';
import type { Steps } from './steps';
import { remembered, type Variant } from './variant';
import type { Point, Variants } from './variants';

/** A place at which TypeScript has found a name. Its offsets count in the text of the variant that was asked. */
export interface Found extends Range {
  path: string;
  /** For a rename, how the place is rewritten: `{ a }` may become `{ a: b }`, `{ b: a }` or `{ b }`. */
  form?: string;
}

export type Find<T extends Found> = (variant: Variant, point: Point) => Steps<readonly T[] | undefined>;

/** The references or implementations of a name, in all variants. */
export function* everywhere<T extends Found>(variants: Variants, origin: Point, find: Find<T>): Steps<T[]> {
  const search = new Search(variants, find);
  yield* search.from(origin);
  return [...search.found.values()];
}

/**
 * A rename to a name that the shown build lacks and another has may change what that code means, and nobody would see it.
 * Only a language server is told the new name.
 */
export function clashOf(newName: string, places: readonly Found[], variants: Variants): { reason: string } | undefined {
  const paths = new Set(places.map(({ path }) => path));
  const isMember = ({ path, offset }: Point): boolean =>
    /[^.]\.$/.test(variants.scripts.sourceAt(path)!.text.slice(offset - 2, offset));
  const clash = gatedMentionsOf(new Set([newName]), variants).find(
    (point) => paths.has(point.path) && !variants.chosen.has(point) && !isMember(point),
  );
  return clash && withheld(`Code of another build in ${basename(clash.path)} has the name \`${newName}\` already`);
}

/** The places to rename, if renaming them is right for every build. `find` gives nothing where TypeScript would refuse. */
export function* renamed<T extends Found>(
  variants: Variants,
  origin: Point,
  find: Find<T>,
  findDefinitions: Find<Found>,
): Steps<{ places: T[] } | { reason: string }> {
  const search = new Search(variants, find, findDefinitions);
  yield* search.from(origin);
  const places = [...search.found.values()];
  const { name, inAddedText, unreached } = search;
  if (inAddedText)
    return withheld(`\`${name}\` also stands in text that a directive adds to ${basename(inAddedText.path)}`);
  if (unreached)
    return withheld(
      `In ${unreached.variant.description}, \`${name}\` is declared in ${basename(unreached.definition.path)}, and the rename cannot reach that`,
    );
  const mentioning = variants.views().filter(({ file }) => name !== '' && file.text.includes(name));
  const faulty = mentioning.filter(({ fault }) => fault).map(({ file }) => file.filename);
  return obstacleIn([...new Set([...places.map(({ path }) => path), ...faulty])], variants) ?? { places };
}

/**
 * Two branches that each declare `limit` never meet in one program. They are tied by the code that uses both. So each
 * variant is asked from each place that has been found so far, until nothing new appears.
 */
class Search<T extends Found> {
  readonly found = new Map<string, T>();
  name = '';
  /** A place that stands in no file, or in another, since `#include` or `#exec` has put it there. */
  inAddedText: Found | undefined;
  /** For each variant, the places that it has been asked about or has named. */
  private readonly settled = remembered(() => new Set<string>());
  /** For each variant, the places that it has named. */
  private readonly reached = remembered(() => new Set<string>());
  /** The places from which a variant could not go on, each with a declaration behind it. */
  private readonly loose: { variant: Variant; place: Found; definition: Found }[] = [];

  constructor(
    private readonly variants: Variants,
    private readonly find: Find<T>,
    private readonly findDefinitions?: Find<Found>,
  ) {}

  /** A declaration that would keep the old name, though code that uses it gets the new one. */
  get unreached(): { variant: Variant; definition: Found } | undefined {
    // A place may be reached from another, as the property of `{ a }` is from its uses.
    return this.loose.find(
      ({ variant, place, definition }) =>
        !this.reached(variant).has(keyOf(place)) && !this.found.has(keyOf(definition)),
    );
  }

  *from(origin: Point): Steps<void> {
    const first = this.variants.at(origin);
    const answer = (yield* this.find(first, origin)) ?? [];
    if (!answer[0]) return;
    this.name = textAt(answer[0], first);
    this.accept(answer, first);
    // From `{ a }`, TypeScript renames the import of `a` and not its export. That shows when it is asked from the import.
    const [topmost] = answer.filter(({ path }) => path === origin.path).sort(inOrder);
    if (topmost && this.findDefinitions) this.settled(first).delete(keyOf(topmost));

    const mentions = gatedMentionsOf(new Set(wordsIn(this.name)), this.variants);
    const judges = new Set([first, ...this.variants.covering(mentions, mentions)]);
    for (let size = 0; size < this.found.size;) {
      size = this.found.size;
      for (const variant of judges) for (const place of this.found.values()) yield* this.goOnFrom(place, variant);
    }
  }

  private *goOnFrom(place: T, variant: Variant): Steps<void> {
    const point = { path: place.path, offset: place.start };
    if (this.settled(variant).has(keyOf(place)) || !variant.has(point)) return;
    const direct = (yield* this.find(variant, point)) ?? [];
    this.settled(variant).add(keyOf(place));
    if (!this.findDefinitions || this.continues(direct, place)) return this.accept(direct, variant);

    // From an import, TypeScript renames only the local name: `import { a as b }`. The export is found from its declaration.
    const definitions = ((yield* this.findDefinitions(variant, point)) ?? []).filter(
      (each) => textAt(each, variant) === this.name,
    );
    for (const { path, start } of definitions) {
      const answer = (yield* this.find(variant, { path, offset: start })) ?? [];
      if (this.continues(answer, place)) return this.accept(answer, variant);
    }
    for (const definition of definitions) this.loose.push({ variant, place, definition });
  }

  /** Whether an answer is about the same rename: it has the place, and rewrites no known place in another way. */
  private continues(answer: readonly T[], place: T): boolean {
    const isAlike = (each: T): boolean => (this.found.get(keyOf(each)) ?? each).form === each.form;
    return answer.some((each) => keyOf(each) === keyOf(place)) && answer.every(isAlike);
  }

  private accept(answer: readonly T[], variant: Variant): void {
    for (const place of answer) {
      const view = variant.viewAt(place.path);
      if (view && covering(view.repeats, place)) continue;
      this.settled(variant).add(keyOf(place));
      this.reached(variant).add(keyOf(place));
      // `#exec` may have written a part of a name.
      if (view && !covering(view.own, place) && place.start > 0) this.inAddedText ??= place;
      else if (!this.found.has(keyOf(place))) this.found.set(keyOf(place), place);
    }
  }
}

/** Text that a directive has added has no place in the file. A whole module is found at its start. */
export function isInFile(place: Found, variant: Variant): boolean {
  const view = variant.viewAt(place.path);
  if (!view || place.start === 0) return true;
  return covering(view.own, { start: place.start, end: place.start }) !== undefined;
}

function textAt({ path, start, end }: Found, variant: Variant): string {
  return variant.textAt(path).slice(start, end);
}

function keyOf({ path, start }: Found): string {
  return `${path} ${start}`;
}
