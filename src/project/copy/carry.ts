import { anchored, baseOf, matcherOf } from '../config/patterns';
import { isInside } from '../files/paths';

/** What goes into a copy although git ignores it. */
export interface Carry {
  takes(path: string): boolean;
  /** Whether it is worth looking into an ignored folder. */
  mayTakeBelow(folder: string): boolean;
}

/** Yarn's Plug'n'Play keeps the installed packages in `.yarn`, and its list of them in `.pnp.cjs` and the like. */
const OF_YARN = /[\\/](?:\.pnp\.[\w.]+$|\.yarn(?:$|[\\/]))/;

/** `globs` are those of the option `carry`, which count from `folder`. */
export function carryOf(globs: string[], folder: string, root: string): Carry {
  const patterns = [anchored(globs, folder)!].flat() as string[];
  const matches = globs.length > 0 ? matcherOf(patterns)! : (): boolean => false;
  const bases = patterns.filter((pattern) => !pattern.startsWith('!')).map(baseOf);
  return {
    takes: (path) => OF_YARN.test(path.slice(root.length)) || matches(path),
    mayTakeBelow: (each) => bases.some((base) => base === '/' || isInside(each, base) || isInside(base, each)),
  };
}
