import { isAbsolute, resolve } from 'node:path';
import { contentStart } from '../../compiler/core/lines';
import type { Range } from '../../compiler/core/ranges';
import { matchEnd } from '../../compiler/core/search';
import type { Copy } from '../../project/copy/copy';
import { isInside } from '../../project/files/paths';
import { sourceOnDisk } from '../../project/files/read';
import type { CompilerError } from './compiler';

/** As in `src/a.ts(3,21): error TS2322: Type …`. An error in the options may have no place. Indented lines carry it on. */
const ERROR =
  /^(?:(?<path>\S.*?)\((?<line>\d+),(?<column>\d+)\): )?error TS(?<code>\d+): (?<message>.*(?:\r?\n .*)*)/gm;

/**
 * `tsc` prints where an error starts, but not where it ends. For an unused declaration we must know the names in it: those
 * of `import { a, b }`, of `{ a, b }`, of `const a = 1, b = 2`, or a single one.
 */
const FLAGGED = /import\b[^=;'"]*|\{[^}]*\}|(?:const|let|var)\b.*|[\p{ID_Continue}$]*/uy;

const LINE_BREAK = /\r\n?|[\n\u2028\u2029]/g;

/** What `tsc --pretty false --listFiles` has printed in a copy, with the paths of the project. */
export function readTscOutput(output: string, copy: Copy): { errors: CompilerError[]; files: string[] } {
  const inProject = (path: string): string => (isInside(copy.top, path) ? copy.inProject(path) : path);
  const errors = Array.from(output.matchAll(ERROR), ({ groups }): CompilerError => {
    const { path, line, column, code, message } = groups!;
    const file = path === undefined ? undefined : resolve(copy.root, path);
    return {
      path: file && inProject(file),
      ...(file ? rangeAt(file, Number(line), Number(column)) : { start: 0, end: 0 }),
      code: Number(code),
      message: message!.replaceAll('\r', '').replaceAll(copy.root, copy.origin.root),
    };
  });
  const files = output.replace(ERROR, '').split(/\r?\n/).filter(isAbsolute);
  return { errors, files: files.map((path) => inProject(resolve(path))) };
}

/** Lines and columns count from 1, and a byte-order mark does not count. */
function rangeAt(file: string, line: number, column: number): Range {
  const whole = sourceOnDisk(file)?.text ?? '';
  const text = whole.slice(contentStart(whole));
  let lineStart = 0;
  for (let passed = 1; passed < line; passed++) lineStart = matchEnd(LINE_BREAK, text, lineStart);
  const start = lineStart + column - 1;
  return { start, end: matchEnd(FLAGGED, text, start) };
}
