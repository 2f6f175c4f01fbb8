import type { Note } from '../diagnostics';
import type { Directive } from '../directives/directive';
import type { Range } from '../source/ranges';
import type { Source } from '../source/source';
import type { Edit } from '../source/splicer';

/** Text that does not reach the output. */
export interface Drop extends Edit {
  /** A directive's own comment, the text that lost, or what a one-line directive took. */
  kind: 'directive' | 'branch' | 'taken';
  directive: Directive;
  /** For a branch, the directive that ends it. */
  tail?: Directive;
  /** For a branch, the text of the one that won instead. */
  winner?: Range;
}

/** What the directives of a file come to, for one set of symbols. It knows no syntax and no host. */
export interface Plan {
  /**
   * The text in which all ranges count, losing text included. It is the file itself unless a directive adds text:
   * then includes and values are pasted in, and loops unrolled.
   */
  draft: Source;
  /** In order, without overlap. */
  drops: Drop[];
  /** The comments of the one-line directives that are off. What they take depends on the syntax. */
  marks: Drop[];
  notes: Note[];
  /** The files that were included. */
  dependencies: string[];
  /** The result depends on `process.env` or on a user's function, so a cache cannot tell when it is stale. */
  volatile: boolean;
}
