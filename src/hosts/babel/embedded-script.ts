import { Source } from '../../compiler/core/source';
import { shift } from '../../compiler/javascript/relocate';
import type { Compilation, PassOptions } from './compilation';
import type { Compiled } from './metadata';

// Babel may be given a part of a larger text, such as the `<script>` of a component. The parser's options `startLine`,
// `startColumn` and `startIndex` then say where it starts.

/** Where a text starts in the larger one that it is a part of. */
interface Start {
  line: number;
  column: number;
  index: number;
}

export function isPartOfLargerText({ parserOpts: { startLine = 1, startColumn, startIndex } }: PassOptions): boolean {
  return startLine !== 1 || Boolean(startColumn) || Boolean(startIndex);
}

/**
 * The compiler knows no such options, so blanks are put in front of the text. That makes lines and columns come out
 * right, and only the offsets are left to move.
 */
export function compilePart(
  { file, pass, context }: Compilation,
  compile: (whole: Compilation) => Compiled | undefined,
): Compiled | undefined {
  const { startLine = 1, startColumn, startIndex, ...parserOpts } = pass.parserOpts;
  const start = startOf(startLine, startColumn, startIndex);
  const blanks = '\n'.repeat(Math.max(0, start.line - 1)) + ' '.repeat(start.column);
  const compiled = compile({
    file: new Source(blanks + file.text, file.filename),
    pass: { ...pass, parserOpts },
    context,
  });
  if (!compiled) return undefined;
  shift(compiled.tree, start.index - blanks.length);
  const redactedText = compiled.redacted?.get(file.filename);
  if (redactedText !== undefined) compiled.redacted!.set(file.filename, redactedText.slice(blanks.length));
  return { ...compiled, code: compiled.code.slice(blanks.length) };
}

/** On the first line, the column and the index are the same number, so either stands in for the other. */
function startOf(line: number, column: number | undefined, index: number | undefined): Start {
  if (line === 1) return { line, column: column ?? index ?? 0, index: index ?? column ?? 0 };
  return { line, column: column ?? 0, index: index ?? 0 };
}
