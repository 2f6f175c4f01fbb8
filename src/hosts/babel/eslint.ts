import type { File } from '@babel/types';
import { noteOf } from '../../core/diagnostics';
import { branchesIn } from '../../core/directives/blocks';
import { outline } from '../../core/directives/outline';
import type { ParseScript } from '../../core/language';
import { type Range, rangeAt, union } from '../../core/source/ranges';
import type { Position } from '../../core/source/source';
import { scriptLanguage } from '../../languages/script';
import { offsetOf, tryParse } from '../../script/parse';
import { type Job, readsJsx } from './job';

const SAID_TWICE = /^(?:VarRedeclaration|ParamDupe|Duplicate\w+|LabelRedeclaration)$/;

/** A linter must see every branch, or `--fix` would eat code. All that changes is that branches may repeat each other. */
export function parseForLinting({ file, pass, context }: Job, parse: ParseScript): File | undefined {
  const tree = tryParse(file.text, parse, true) as
    (File & { errors?: { reasonCode: string; loc: Position }[] }) | undefined;
  if (!tree?.errors?.length) return undefined;
  let branches: Range[];
  try {
    const { items, source } = outline(file, scriptLanguage({ jsx: readsJsx(pass), parse }), context);
    branches = union(
      Array.from(branchesIn(items), ({ head, tail }) => ({
        start: source.origin(head.start).offset,
        end: source.origin(tail.start).offset,
      })),
    );
  } catch (error) {
    // Directives that do not pair are for the build to report; the parser's own error stands.
    return void noteOf(error);
  }
  const real = tree.errors.find((error) => !SAID_TWICE.test(error.reasonCode) || !rangeAt(branches, offsetOf(error)));
  // The linter reads these two, and its parser adds them only to errors of its own.
  if (real) throw Object.assign(real, { lineNumber: real.loc.line, column: real.loc.column });
  return Object.assign(tree, { errors: [] });
}
