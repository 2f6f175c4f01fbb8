import type { Directive } from '../2-parse/blocks';
import type { ParseOptions } from '../2-parse/options';
import type { Unit } from '../2-parse/unit';
import type { Note } from '../core/diagnostics';
import type { Range } from '../core/ranges';
import type { Source } from '../core/source';
import type { Edit } from '../core/splicer';
import type { Symbols } from './symbols';

/** Text that does not reach the output. */
export interface Drop extends Edit {
  /** A directive's own comment, the text that lost, or the target of a one-line directive. */
  kind: 'directive' | 'branch' | 'target';
  directive: Directive;
  /** For a branch, the directive that ends it. */
  tail?: Directive;
  /** For a branch, the text of the one that won instead. */
  winner?: Range;
  /** For a target, that it is among the children of a JSX element. Its directive may stand inside of it. */
  isAmongChildren?: boolean;
}

/** What the directives of a file come to, for one set of symbols. It knows no syntax and no host. */
export interface Plan {
  /**
   * The text in which all ranges count, losing text included. It is the file itself unless a directive adds text:
   * then includes and values are pasted in, and loops unrolled.
   */
  expanded: Source;
  /** In order, without overlap. */
  drops: Drop[];
  /** The comments of the one-line directives that are off. Their targets depend on the syntax. */
  disabled: Drop[];
  notes: Note[];
  /** The files that were included. */
  dependencies: string[];
  /** The result depends on `process.env` or on a user's function, so a cache cannot tell when it is stale. */
  volatile: boolean;
  /** What the conditions have cost, as their limits count it. */
  work: number;
}

/** Lets `check` stand in for the symbols, and watch the outcome. */
export interface Observer {
  prepare(symbols: Symbols): void;
  /** The setting of a one-line directive, if it is not to come from the options. */
  isOn(directive: Directive): boolean | undefined;
  /** A value to go on with where an inserting directive has none. */
  standIn(directive: Directive): { value: unknown } | undefined;
  /** Whether a conditional holds, if that is not to come from its condition. */
  holds?(head: Directive, source: Source): boolean;
  onWin(head: Directive): void;
  /** Called in place of stopping at `#error`. */
  onError(): void;
}

/** All that the pipeline needs beside the file. */
export interface Context extends ParseOptions {
  /** Reads the file that an include asks for. The core reads none itself. */
  load(request: string, from: Source): Source;
  observer?: Observer;
}

export type Included = Pick<Unit, 'source' | 'items' | 'notes' | 'directives'>;
