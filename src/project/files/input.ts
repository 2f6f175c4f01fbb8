import { readFileSync, type Stats } from 'node:fs';
import { knownLanguageOf } from '../../compiler/1-scan/languages';
import { HashifError } from '../../compiler/core/diagnostics';
import type { Settings } from '../../compiler/core/options';
import { decode, type Decoded } from './encoding';
import { explain, FileError, isSystemError } from './errors';
import type { Reporter } from './reporter';

/** A file to work on, or the text on stdin. */
export interface Input {
  path: string;
  /** Its path under an output folder. Stdin has none. */
  relative?: string;
  /** What the system has just said of it, so that it need not be asked again. */
  stats?: Stats | undefined;
  /** Its path through no link, where the listing knows that anyway. */
  realPath?: string | undefined;
  read(): Buffer;
}

export function fileAt(path: string, relative: string, realPath?: string): Input {
  return { path, relative, realPath, read: () => readFileSync(path) };
}

/** Nothing for a binary file. */
export function decodeInput({ path, relative }: Input, bytes: Buffer, settings: Settings): Decoded | undefined {
  return decode(bytes, path, { isText: relative === undefined || knownLanguageOf(path, settings)?.site !== undefined });
}

/** Works through the inputs, and reports the fault of each that has one. Returns whether none had. */
export function eachInput(inputs: readonly Input[], reporter: Reporter, work: (input: Input) => void): boolean {
  let succeeded = true;
  inputs.forEach((input, index) => {
    if (inputs.length > 1) reporter.progress(`${index + 1}/${inputs.length} files`);
    try {
      work(input);
    } catch (error) {
      if (error instanceof HashifError && error.note) reporter.note(error.note);
      else if (error instanceof FileError || isSystemError(error))
        reporter.problem(input.path, 'error', explain(error));
      else throw error;
      succeeded = false;
    }
  });
  reporter.progress('');
  return succeeded;
}
