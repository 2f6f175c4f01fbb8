import type { Context } from '../../compiler/3-plan/types';
import { rethrowUnlessFault } from '../../compiler/core/diagnostics';
import { parseFile } from '../../compiler/pipeline/preprocess';
import { survey } from '../check/conditions';
import { keyOf, OTHER, variablesOf } from '../check/variables';
import type { View } from '../view/view';
import { switchesOf } from './gates';

// A project may have branches that none of its configured builds takes, as when its symbols stand in `.babelrc`. Someone
// builds them all the same, so an edit must be right for them too. Here symbols are made up that lead to such a branch.

/** Values in the place of a build's own. `#debug` stands for the setting of that directive. */
export type Assumptions = ReadonlyMap<string, unknown>;

const MOST_TRIES = 100;

/** The assumptions that could decide whether a file has the text at an offset. The smallest come first. */
export function assumptionsAbout(view: View, offset: number, context: Context): Assumptions[] {
  let all: Assumptions[] = [new Map()];
  for (const [key, values] of domainsAround(view, offset, context)) {
    if (all.length > MOST_TRIES) break;
    all = [...all, ...all.flatMap((known) => values.map((value) => new Map([...known, [key, value]])))];
  }
  return all
    .slice(1)
    .sort((a, b) => a.size - b.size)
    .slice(0, MOST_TRIES);
}

/** The values worth trying for the conditions of the blocks around an offset, and for the one-line directive above it. */
function domainsAround(view: View, offset: number, context: Context): Map<string, unknown[]> {
  try {
    const unit = parseFile(view.file, context);
    if (!unit) return new Map();
    const inFile = (start: number): number => unit.source.origin(start).offset;
    const around = view.blocks.filter(({ start, end }) => start <= offset && offset <= end);
    const isHeadAround = (start: number): boolean =>
      start < offset &&
      around.some((block) => block.start === start || block.branches.some(({ end }) => end === start));
    const surveyed = survey(unit, context, { followsIncludes: false });
    const asked = surveyed.asked.filter(({ directive }) => isHeadAround(inFile(directive.start)));
    const { domains } = variablesOf({ ...surveyed, asked }, context.settings.symbols);

    const above = switchesOf(view).findLast(({ code }) => code <= offset);
    const name = above && unit.directives.find(({ start }) => inFile(start) === above.comment.start)?.name;
    return name === undefined ? domains : domains.set(`#${name}`, [true, false]);
  } catch (error) {
    // The fault is shown in the file, and no edit is offered until it is mended.
    rethrowUnlessFault(error);
    return new Map();
  }
}

export function assuming(assumptions: Assumptions, context: Context): Context {
  return {
    ...context,
    observer: {
      prepare(symbols) {
        symbols.assume = (node, condition) => {
          const key = keyOf(node, condition);
          return assumptions.has(key) && !symbols.defined.has(key) ? { value: assumptions.get(key) } : undefined;
        };
      },
      isOn: ({ name }) => assumptions.get(`#${name}`) as boolean | undefined,
      standIn: () => undefined,
      onWin() {},
      onError() {},
    },
  };
}

/** As in "`BETA` is true and `#debug` is false". */
export function described(assumptions: Assumptions): string {
  const shown = (value: unknown): string => (value === OTHER ? 'something else' : String(JSON.stringify(value)));
  return Array.from(assumptions, ([key, value]) => `\`${key}\` is ${shown(value)}`).join(' and ');
}
