import type { ParserOptions } from '@babel/parser';
import { Source } from '../../compiler/core/source';
import type { ParseScript } from '../../compiler/javascript/parse';
import { shift } from '../../compiler/javascript/relocate';
import { type Compilation, type Parse, parserOf } from './compilation';
import type { Compiled } from './metadata';

type Compile = (compilation: Compilation, parse: ParseScript) => Compiled | undefined;

/** Where a text starts in the larger one that it is a part of. */
interface Start {
  line: number;
  column: number;
  index: number;
}

/**
 * Compiles a text that may be a part of a larger one, such as the `<script>` of a component. The parser's options
 * `startLine`, `startColumn` and `startIndex` then say where it starts. The compiler knows no such options, so blanks are
 * put in front of the text. That makes lines and columns come out right, and only the offsets are left to move.
 */
export function fromStart(compilation: Compilation, parse: Parse, compile: Compile): Compiled | undefined {
  const { file, pass } = compilation;
  const { startLine = 1, startColumn, startIndex, ...otherOptions } = pass.parserOpts as ParserOptions;
  const isWholeText = startLine === 1 && !startColumn && !startIndex;
  if (isWholeText) return compile(compilation, parserOf(parse, pass.parserOpts));

  const start = startOf(startLine, startColumn, startIndex);
  const blanks = '\n'.repeat(Math.max(0, start.line - 1)) + ' '.repeat(start.column);
  const padded = new Source(blanks + file.text, file.filename);
  const compiled = compile({ ...compilation, file: padded }, parserOf(parse, otherOptions));
  if (!compiled) return undefined;
  shift(compiled.tree, start.index - blanks.length);
  const redactedText = compiled.redacted?.get(file.filename);
  if (redactedText !== undefined) compiled.redacted!.set(file.filename, redactedText.slice(blanks.length));
  return compiled;
}

/** On the first line, the column and the index are the same number, so either stands in for the other. */
function startOf(line: number, column: number | undefined, index: number | undefined): Start {
  if (line === 1) return { line, column: column ?? index ?? 0, index: index ?? column ?? 0 };
  return { line, column: column ?? 0, index: index ?? 0 };
}
