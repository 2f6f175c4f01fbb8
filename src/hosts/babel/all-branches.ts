import type { File } from '@babel/types';
import { scriptLanguage } from '../../compiler/1-scan/languages/script';
import { isDirective } from '../../compiler/1-scan/token';
import { commentsOf } from '../../compiler/1-scan/tree-comments';
import { blocksIn } from '../../compiler/2-parse/blocks';
import { parseUnit } from '../../compiler/2-parse/unit';
import { HashifError } from '../../compiler/core/diagnostics';
import { type Range, rangeAt, union } from '../../compiler/core/ranges';
import {
  LENIENT,
  offsetOf,
  type ParseScript,
  type RecoveredError,
  recoveredErrors,
  tryParse,
} from '../../compiler/javascript/parse';
import { slotsAt } from '../../compiler/javascript/tree';
import { type Compilation, readsJsx } from './compilation';

/** The parser's codes for something that is declared twice, such as `VarRedeclaration` or `DuplicateExport`. */
const DECLARED_TWICE = /^(?:\w+Redeclaration|ParamDupe|Duplicate\w+)$/;

/**
 * Parses a file for a tool that edits it, and so must see every branch or would delete code. Nothing is removed. The only
 * change is that branches may declare the same name. `undefined` leaves the file to the tool's own parser.
 */
export function parseAllBranches(compilation: Compilation, parse: ParseScript): File | undefined {
  const tree = tryParse(compilation.file.text, parse, LENIENT);
  const errors = tree ? recoveredErrors(tree) : [];
  if (errors.length === 0) return undefined;
  const blocks = blockRangesOf(compilation, parse);
  if (!blocks) return undefined;
  const isCausedByBranches = (error: RecoveredError): boolean =>
    DECLARED_TWICE.test(error.reasonCode) && rangeAt(blocks, offsetOf(error)) !== undefined;
  const realError = errors.find((error) => !isCausedByBranches(error));
  // ESLint reads `lineNumber` and `column`, and its Babel parser adds them only to the errors of its own parse.
  if (realError) throw Object.assign(realError, { lineNumber: realError.loc.line, column: realError.loc.column });
  errors.length = 0;
  return tree;
}

/** Jest replaces a snapshot together with the comments beside it, and takes the first even if another build's has failed. */
export function assertSnapshotsAreUnguarded({ file, context }: Compilation, parse: ParseScript): void {
  const tree = tryParse(file.text, parse, LENIENT);
  if (!tree) return;
  const language = scriptLanguage({ jsx: true, parse });
  const comments = commentsOf(tree, file.text, language, context.lexer);
  for (const comment of comments.filter((each) => isDirective(context.lexer.tokenOf(file.text, each)))) {
    const call = slotsAt(tree.program, comment.start).at(-1)?.node;
    if (call?.type !== 'CallExpression' || !file.text.endsWith('InlineSnapshot', call.callee.end!)) continue;
    const message =
      'Jest would delete this directive if it wrote the inline snapshot beside it. Put the `#if` around the whole `expect` statement, with one for each build.';
    throw new HashifError('irreversible', message, { source: file, offset: comment.start });
  }
}

/** The parts of the file that lie in a block, or `undefined` if its directives have a fault. */
function blockRangesOf({ file, pass, context }: Compilation, parse: ParseScript): Range[] | undefined {
  try {
    const { items, source } = parseUnit(file, scriptLanguage({ jsx: readsJsx(pass), parse }), context);
    return union(
      blocksIn(items).map(({ branches }) => ({
        start: source.origin(branches[0].head.start).offset,
        end: source.origin(branches.at(-1)!.tail.start).offset,
      })),
    );
  } catch (error) {
    // A fault such as a missing `#endif` is for the build to report, not for the linter.
    if (error instanceof HashifError && error.note) return undefined;
    throw error;
  }
}
