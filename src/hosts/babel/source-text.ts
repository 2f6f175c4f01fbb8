import type { File } from '@babel/types';
import type { BabelFile, Generate } from './compilation';
import { metadataOf } from './metadata';
import { othersWith } from './other-plugins';

// Which source text the other plugins read, and which one a source map shows. Babel has `file.code` for both.

/** The text that each file has come with, by the options of its generator. Every hook can reach those. */
const originals = new WeakMap<object, string>();

/** Emotion, for one, copies `file.code` into its output, so that must be the text of the build. */
export function showOnlyTheBuild(file: BabelFile): void {
  const metadata = metadataOf(file.ast);
  if (!metadata || !file.code) return;
  if (!originals.has(file.opts.generatorOpts)) originals.set(file.opts.generatorOpts, file.code);
  file.code = metadata.code;
}

/** Prepares the source map, once the other plugins have been through the tree. */
export function prepareSourceMap(file: BabelFile): void {
  const metadata = metadataOf(file.ast);
  if (!metadata) return;
  // The map of an earlier tool shows other text, in which we cannot tell what has lost, so all of that text must go.
  if (metadata.redacted !== undefined) delete file.inputMap?.sourcemap.sourcesContent;
  // Babel lets only one plugin generate a file. Another than ours is given `file.code`.
  if (othersWith('generatorOverride', file.opts).length === 0) return;
  file.code = metadata.redacted ?? originals.get(file.opts.generatorOpts) ?? file.code;
  originals.delete(file.opts.generatorOpts);
}

/** Gives the source map the file as it was written, or as `redact` leaves it, and the text of included files. */
export function generateWithSources(
  tree: File,
  options: { sourceFileName?: string },
  _: string,
  generate: Generate,
): object | undefined {
  const original = originals.get(options);
  const metadata = metadataOf(tree);
  if (original === undefined) return undefined;
  // hashif may be listed twice, and Babel refuses a second result.
  originals.delete(options);
  const { redacted = original, contents = {} } = metadata ?? {};
  const hasIncludes = Object.keys(contents).length > 0;
  return generate(
    tree,
    options,
    hasIncludes ? { [options.sourceFileName ?? 'unknown']: redacted, ...contents } : redacted,
  );
}
