import { basename } from 'node:path';
import { lineEnd, lineStart } from '../../compiler/core/lines';
import { inOrder, type Range } from '../../compiler/core/ranges';
import { Source } from '../../compiler/core/source';
import { identityOf } from '../../project/files/identity';
import { type Change, changed, merged, placed, squeezed, type Verdict } from './changes';
import { gatedMentionsOf, gatedPointsIn, namesIn } from './mentions';
import { answerOf, type Steps } from './steps';
import type { Spot, Variant } from './variant';
import type { Point, Variants } from './variants';

// The one rule for edits: an edit is offered only if it is right for every build. We do not judge what an edit means.
// TypeScript is asked for it in each variant, and the edited files must then give each variant exactly what TypeScript has
// proposed there. A variant that lacks the cursor's place has proposed nothing, so it must stay as it is.

/** Asks TypeScript for one edit in a variant. Nothing if it does not offer that edit there. */
export type AskForEdit = (variant: Variant) => Steps<Change[] | undefined>;

/** What each variant has proposed. The first is the one that the user's question has gone to. */
export type Poll = Map<Variant, Change[] | undefined>;

/** Each variant costs a type check of its own, and the user waits. */
const MOST_VARIANTS = 32;

export function* agreedEdit(variants: Variants, spot: Spot, ask: AskForEdit): Steps<Verdict> {
  const poll = yield* pollOn(variants, spot, ask);
  return poll instanceof Map ? verdictOn(poll, variants) : poll;
}

/**
 * Typing in a JSX tag changes its partner too, and each build may pair other tags. These are the ranges that may change
 * together, or none if the variants do not agree.
 */
export function* agreedLinkedRanges(
  variants: Variants,
  point: Point,
  rangesIn: (variant: Variant) => Range[] | Promise<Range[]>,
): Steps<Range[]> {
  const verdict = yield* agreedEdit(variants, point, function* (variant) {
    const ranges = yield* answerOf(rangesIn(variant));
    return ranges.map((range) => ({ ...range, path: point.path, text: 'Typed' }));
  });
  return 'changes' in verdict ? verdict.changes.toSorted(inOrder) : [];
}

/** Gives a verdict at once where there is nothing to ask the others about. */
export function* pollOn(variants: Variants, spot: Spot, ask: AskForEdit): Steps<Poll | Verdict> {
  const first = variants.at(spot);
  const proposal = yield* ask(first);
  if (!proposal?.length) return { changes: [] };

  const gated = gatedPointsIn([spot.path, ...proposal.map(({ path }) => path)], variants);
  const mentions = gatedMentionsOf(namesNear(proposal, spot, first), variants);
  const judges = variants.covering([...gated, ...mentions], gated);
  if (judges.length > MOST_VARIANTS)
    return withheld(
      `It depends on more than ${MOST_VARIANTS} choices of symbols. List your builds in \`hashif.config\``,
    );

  const poll: Poll = new Map([[first, proposal]]);
  for (const judge of judges) if (!poll.has(judge)) poll.set(judge, judge.has(spot) ? yield* ask(judge) : undefined);
  return poll;
}

/** The names on the lines that an edit touches. Code elsewhere that has one of them may have to change too. */
function namesNear(changes: readonly Change[], { path, offset }: Spot, variant: Variant): Set<string> {
  const places = offset === undefined ? changes : [...changes, { path, start: offset, end: offset }];
  const lines = places.map((place) => {
    const text = variant.textAt(place.path);
    return text.slice(
      lineStart(text, Math.min(place.start, text.length)),
      lineEnd(text, Math.min(place.end, text.length)),
    );
  });
  return namesIn(lines.join('\n'));
}

export function verdictOn(poll: Poll, variants: Variants): Verdict {
  const paths = [...new Set([...poll.values()].flatMap((changes) => changes?.map(({ path }) => path) ?? []))];
  const obstacle = obstacleIn(paths, variants);
  if (obstacle) return obstacle;

  let dissenter: Variant | undefined;
  for (const changes of candidatesFrom(poll)) {
    const objector = objectorTo(changes, paths, poll, variants);
    if (!objector) return { changes };
    dissenter ??= objector;
  }
  return withheld(
    dissenter ? `It would not be right for ${dissenter.description}` : 'It would rewrite code across a directive',
  );
}

/** A variant to which some changes would not give the files that it has proposed. */
export function objectorTo(
  changes: readonly Change[],
  paths: readonly string[],
  poll: Poll,
  variants: Variants,
): Variant | undefined {
  return [...poll.keys()].find((variant) =>
    paths.some((path) => {
      const proposed = changed(variant.textAt(path), path, poll.get(variant) ?? []);
      return resultOf(changes, path, variant, variants) !== squeezed(proposed);
    }),
  );
}

/** The first variant's proposal may do for all. Otherwise each may add what is needed in its own branches. */
function* candidatesFrom(poll: Poll): Generator<Change[]> {
  for (const lean of ['stay', 'forward'] as const) {
    const lists = Array.from(poll, ([variant, changes]) => placed(changes ?? [], variant, lean));
    if (lists[0]) yield lists[0];
    const together = lists.includes(undefined) ? undefined : merged(lists as Change[][]);
    if (together) yield together;
  }
}

/** What a variant makes of a file after some changes, `squeezed`. Nothing if they break a directive. */
export function resultOf(
  changes: readonly Change[],
  path: string,
  variant: Variant,
  { scripts }: Variants,
): string | undefined {
  const file = new Source(changed(scripts.sourceAt(path)?.text ?? '', path, changes), path);
  const view = variant.viewOf(file);
  return view?.fault && !variant.viewAt(path)?.fault ? undefined : squeezed(view?.text ?? file.text);
}

/** Why it cannot be known what a change of these files does to the builds, if that is so. */
export function obstacleIn(paths: readonly string[], variants: Variants): { reason: string } | undefined {
  const builds = variants.builds();
  for (const path of paths) {
    // An `#error` only says that the file is not meant for a build.
    const isFaulty = (build: Variant): boolean =>
      (build.viewAt(path)?.fault?.code ?? 'error-directive') !== 'error-directive';
    if (builds.some(isFaulty))
      return { reason: `hashif offers no edit until the faulty directive in ${basename(path)} is mended.` };
    const { fault } = variants.workspaces.of(path);
    if (fault !== undefined && variants.anyViewAt(path))
      return { reason: `hashif offers no edit without its configuration. ${fault}` };
  }
  const included = new Set(
    variants.views().flatMap(({ file }) => builds.flatMap((build) => build.viewOf(file)?.dependencies ?? [])),
  );
  const pasted = included.size > 0 ? paths.find((path) => included.has(identityOf(path))) : undefined;
  return pasted === undefined
    ? undefined
    : withheld(`It would change ${basename(pasted)}, which \`#include\` pastes into other code`);
}

/** `cause` is a sentence without its full stop. */
export function withheld(cause: string): { reason: string } {
  return { reason: `hashif has withheld this edit. ${cause}. You can still make the change by hand.` };
}
