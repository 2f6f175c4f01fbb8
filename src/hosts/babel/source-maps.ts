import type { File } from '@babel/types';
import type { BabelFile, Generate } from './compilation';
import { metadataOf } from './metadata';

// The hooks that decide which source text a source map shows.

/** Under `redact`, hides the losing text. Babel takes the map's text from `file.code` once all plugins are done. */
export function redact(file: BabelFile): void {
  const redacted = metadataOf(file.ast)?.redacted;
  if (redacted === undefined) return;
  file.code = redacted;
  // The map of an earlier tool shows other text, in which we cannot tell what has lost, so all of that text must go.
  delete file.inputMap?.sourcemap.sourcesContent;
}

/** The options of the files that we have generated. hashif may be listed twice, and Babel refuses a second result. */
const generated = new WeakSet<object>();

/** Lets the source map carry the text of included files. A file that includes nothing is left to Babel. */
export function generateWithIncludes(
  tree: File,
  options: { sourceFileName?: string },
  code: string,
  generate: Generate,
): object | undefined {
  const contents = metadataOf(tree)?.contents ?? {};
  if (Object.keys(contents).length === 0 || generated.has(options)) return undefined;
  generated.add(options);
  return generate(tree, options, { [options.sourceFileName ?? 'unknown']: code, ...contents });
}
