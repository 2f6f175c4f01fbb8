import type { ParserOptions } from '@babel/parser';
import { Source } from '../../compiler/core/source';
import type { ParseScript } from '../../compiler/javascript/parse';
import { shift } from '../../compiler/javascript/relocate';
import { type Compilation, type Parse, parserOf } from './compilation';
import type { Compiled } from './metadata';

type Compile = (compilation: Compilation, parse: ParseScript) => Compiled | undefined;

/**
 * Compiles a text that is a part of a larger one, as `startLine`, `startColumn` and `startIndex` say. Blanks in front of
 * it make lines and columns come out right by themselves, so that only the offsets are left to move.
 */
export function fromStart(compilation: Compilation, parse: Parse, compile: Compile): Compiled | undefined {
  const { file, pass } = compilation;
  const { startLine = 1, startColumn: column, startIndex: index, ...rest } = pass.parserOpts as ParserOptions;
  if (startLine === 1 && !column && !index) return compile(compilation, parserOf(parse, pass.parserOpts));
  const startColumn = column ?? (startLine === 1 ? index! : 0);
  const blanks = '\n'.repeat(Math.max(0, startLine - 1)) + ' '.repeat(startColumn);
  const compiled = compile(
    { ...compilation, file: new Source(blanks + file.text, file.filename) },
    parserOf(parse, rest),
  );
  if (!compiled) return undefined;
  shift(compiled.tree, (index ?? (startLine === 1 ? startColumn : 0)) - blanks.length);
  const own = compiled.redacted?.get(file.filename);
  if (own !== undefined) compiled.redacted!.set(file.filename, own.slice(blanks.length));
  return compiled;
}
