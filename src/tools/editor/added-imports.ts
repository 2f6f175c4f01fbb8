import { firstBreak, lineEnd, lineStart, pastBreak, spacesFor } from '../../compiler/core/lines';
import { rangeAt } from '../../compiler/core/ranges';
import type { View } from '../view/view';
import { type AskForEdit, obstacleIn, type Poll, pollOn, resultOf, verdictOn } from './agreement';
import { type Change, squeezed, type Verdict } from './changes';
import { gatesOf } from './gates';
import { guardsLike } from './guards';
import type { Steps } from './steps';
import type { Point, Variants } from './variants';

/** The names and the `from` of an import. Without them it is `import './a'`, to which TypeScript adds nothing. */
const IMPORT_CLAUSE = /(?<=^[ \t]*import\b)[^'"();]*\bfrom\s*(?=['"])/gm;
/**
 * One statement for one name: `import { a } from 'a'` or `const a = require('a')`. "Add all missing imports" gives more, for
 * code that stands elsewhere than the cursor, and so under other directives.
 */
const IMPORT_OF_ONE_NAME = /^(?:import\b|const\b.*\brequire\()[^,\r\n]*$/;
/** It counts only above all imports. */
const PROLOGUE = /^['"]use \w+['"]/gm;

/**
 * A quick fix, or what comes with a completion. The builds often disagree about where an import goes, since their imports
 * differ. It then gets a statement of its own, under the same directives as the code that needs it.
 */
export function* agreedFix(variants: Variants, point: Point, ask: AskForEdit): Steps<Verdict> {
  const poll = yield* pollOn(variants, point, ask);
  if (!(poll instanceof Map)) return poll;
  const verdict = verdictOn(poll, variants);
  const first = [...poll.keys()][0]!;
  const view = first.viewAt(point.path);
  // A build that has the place and does not offer the import either has the name already, or lacks the export.
  const isWantedByAll = [...poll].every(([variant, changes]) => changes?.length || !variant.has(point));
  if ('changes' in verdict) return { changes: verdict.changes.map((change) => withoutStrayIndent(change, variants)) };
  if (!view || !isWantedByAll || obstacleIn([point.path], variants)) return verdict;

  const withoutClauses = view.text.replace(IMPORT_CLAUSE, (clause) =>
    spacesFor(clause, { start: 0, end: clause.length }),
  );
  const fresh = (yield* ask(first.serving(point.path, withoutClauses))) ?? [];
  const statement = fresh
    .map(({ text }) => text)
    .join('')
    .trim();
  const isOneInsertion = fresh.every(
    ({ path, start, end }) => path === point.path && start === end && start === fresh[0]!.start,
  );
  if (!isOneInsertion || !IMPORT_OF_ONE_NAME.test(statement)) return verdict;

  const start = ungatedLineNear(fresh[0]!.start, view);
  const lineBreak = firstBreak(view.file.text, 0, view.file.text.length) ?? '\n';
  const lead = lineStart(view.file.text, start) === start ? '' : lineBreak;
  const change = guardsLike(view, point.offset)
    .map(({ above, below }) => lead + [...above, statement, ...below, ''].join(lineBreak))
    .map((text): Change => ({ path: point.path, start, end: start, text }))
    .find((candidate) => reachesJustThoseInNeed(candidate, statement, point, poll, variants));
  return change ? { changes: [change] } : verdict;
}

/** TypeScript may indent an import by the blanks that stand in the place of a directive. */
function withoutStrayIndent(change: Change, { scripts }: Variants): Change {
  const hasIndentedImports = /^[ \t]+import\b/m.test(scripts.sourceAt(change.path)?.text ?? '');
  return hasIndentedImports ? change : { ...change, text: change.text.replace(/^[ \t]+(?=import )/gm, '') };
}

function ungatedLineNear(offset: number, view: View): number {
  const { text } = view.file;
  const gates = gatesOf(view);
  const nextLine = (at: number): number => pastBreak(text, lineEnd(text, at));
  const prologues = Array.from(text.matchAll(PROLOGUE), ({ index }) => nextLine(rangeAt(gates, index)?.end ?? index));
  const own = Math.min(lineStart(text, offset) === offset ? offset : nextLine(offset), text.length);
  return Math.max(lineStart(text, rangeAt(gates, own)?.start ?? own), ...prologues);
}

/** Whether the variants that have the point gain the statement and nothing else, and the others stay as they are. */
function reachesJustThoseInNeed(
  change: Change,
  statement: string,
  point: Point,
  poll: Poll,
  variants: Variants,
): boolean {
  return [...poll.keys()].every((variant) => {
    const text = variant.textAt(point.path);
    const expected = text.slice(0, change.start) + (variant.has(point) ? statement : '') + text.slice(change.start);
    return resultOf([change], point.path, variant, variants) === squeezed(expected);
  });
}
