import type { File } from '@babel/types';
import { scriptLanguage } from '../../compiler/1-scan/languages/script';
import { blocksIn } from '../../compiler/2-parse/blocks';
import { parseUnit } from '../../compiler/2-parse/unit';
import { noteOf } from '../../compiler/core/diagnostics';
import { type Range, rangeAt, union } from '../../compiler/core/ranges';
import type { Position } from '../../compiler/core/source';
import { LENIENT, offsetOf, type ParseScript, tryParse } from '../../compiler/javascript/parse';
import { type Compilation, readsJsx } from './compilation';

const SAID_TWICE = /^(?:VarRedeclaration|ParamDupe|Duplicate\w+|LabelRedeclaration)$/;

/** A linter must see every branch, or `--fix` would eat code. All that changes is that branches may repeat each other. */
export function parseForLinting({ file, pass, context }: Compilation, parse: ParseScript): File | undefined {
  const tree = tryParse(file.text, parse, LENIENT) as
    (File & { errors?: { reasonCode: string; loc: Position }[] }) | undefined;
  if (!tree?.errors?.length) return undefined;
  let blocks: Range[];
  try {
    const { items, source } = parseUnit(file, scriptLanguage({ jsx: readsJsx(pass), parse }), context);
    blocks = union(
      blocksIn(items).map(({ branches }) => ({
        start: source.origin(branches[0].head.start).offset,
        end: source.origin(branches.at(-1)!.tail.start).offset,
      })),
    );
  } catch (error) {
    // Directives that do not pair are for the build to report; the parser's own error stands.
    return void noteOf(error);
  }
  const real = tree.errors.find((error) => !SAID_TWICE.test(error.reasonCode) || !rangeAt(blocks, offsetOf(error)));
  // The linter reads these two, and its parser adds them only to errors of its own.
  if (real) throw Object.assign(real, { lineNumber: real.loc.line, column: real.loc.column });
  return Object.assign(tree, { errors: [] });
}
