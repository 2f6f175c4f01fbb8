import type { File } from '@babel/types';
import type { BabelFile, Generate } from './compilation';
import { metadataOf } from './metadata';
import { othersWith } from './other-plugins';

// Which source text the other plugins read, and which one a source map shows. Babel has `file.code` for both.

/** What a source map is to show of a file and of those that it includes. */
interface Shown {
  text: string;
  isRedacted: boolean;
  included: Record<string, string>;
}

/**
 * It is kept on the options of the file's generator, which every hook can reach, while the tree may be another by the
 * time of the last. A configuration may load several copies of this package, and `Symbol.for` gives them the same key.
 */
const SHOWN = Symbol.for('hashif.shown');

type GeneratorOptions = { sourceFileName?: string; [SHOWN]?: Shown };

/** Emotion, for one, copies `file.code` into its output, so that must be the text of the build. */
export function showOnlyTheBuild(file: BabelFile): void {
  const metadata = metadataOf(file.ast);
  if (!metadata) return;
  const options: GeneratorOptions = file.opts.generatorOpts;
  const { redacted, contents, code } = metadata;
  // If hashif is listed twice, the first has replaced `file.code` already.
  const text = redacted ?? options[SHOWN]?.text ?? file.code;
  options[SHOWN] = { text, isRedacted: redacted !== undefined, included: contents };
  if (file.code) file.code = code;
}

/** Prepares the source map, once the other plugins have been through the tree. */
export function prepareSourceMap(file: BabelFile): void {
  const options: GeneratorOptions = file.opts.generatorOpts;
  const shown = options[SHOWN];
  // The map of an earlier tool shows other text, in which we cannot tell what has lost, so all of that text must go.
  if (shown?.isRedacted) delete file.inputMap?.sourcemap.sourcesContent;
  // Babel lets only one plugin generate a file. Another than ours is given `file.code`.
  if (!shown || othersWith('generatorOverride', file.opts).length === 0) return;
  file.code = shown.text;
  options[SHOWN] = undefined;
}

/** Gives the source map the file as it was written, or as `redact` leaves it, and the text of included files. */
export function generateWithSources(
  tree: File,
  options: GeneratorOptions,
  _: string,
  generate: Generate,
): object | undefined {
  const shown = options[SHOWN];
  if (!shown) return undefined;
  // hashif may be listed twice, and Babel refuses a second result.
  options[SHOWN] = undefined;
  const { text, included } = shown;
  const hasIncludes = Object.keys(included).length > 0;
  return generate(tree, options, hasIncludes ? { [options.sourceFileName ?? 'unknown']: text, ...included } : text);
}
