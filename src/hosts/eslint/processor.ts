import { resolve } from 'node:path';
import type { Linter } from 'eslint';
import { mayHaveDirectives } from '../../compiler/1-scan/languages';
import { contentStart } from '../../compiler/core/lines';
import { Source } from '../../compiler/core/source';
import { VERSION } from '../../compiler/core/version';
import type { Variants } from '../../tools/editor/variants';
import { type LintText, textsOf } from '../../tools/lint/texts';
import { messagesOf } from './messages';
import { Projects } from './projects';
import { isAboutRawImport, isOneEdition } from './raw-files';
import { kindOf } from './rules';

/** ESLint lints one file at a time: it calls `preprocess`, runs its rules on each text, and calls `postprocess`. */
export function processorFor(needless: string[]): Linter.Processor {
  const projects = new Projects();
  const pending = new Map<string, { file: Source; texts: LintText[]; variants: Variants }>();
  return {
    meta: { name: 'hashif', version: VERSION },
    supportsAutofix: true,

    // The texts are plain strings. With a name of their own, they would be in no tsconfig.
    preprocess(text, filename) {
      // ESLint counts its offsets from behind a byte-order mark.
      const mark = text.slice(0, contentStart(text));
      const file = new Source(text.slice(mark.length), resolve(filename));
      const variants = projects.variantsOf(file);
      const { context } = variants.workspaces.buildFor(file.filename, undefined);
      const texts = mayHaveDirectives(file, context) ? textsOf(file.filename, variants) : [];
      pending.set(filename, { file, texts, variants });
      return texts.length === 0
        ? [text]
        : [...texts.map(({ source }) => mark + source.text), ...restoring(texts.at(-1)!)];
    },

    postprocess(lists, filename) {
      const { file, texts, variants } = pending.get(filename)!;
      pending.delete(filename);
      const { context } = variants.workspaces.buildFor(file.filename, undefined);
      const found = lists.map((list) => list.filter((each) => !isAboutRawImport(each, file.filename, context)));
      if (texts.length > 0) return messagesOf(found, texts, variants, needless);
      const messages = found.flat();
      if (messages.length === 0 || !isOneEdition(file.filename, context)) return messages;
      return messages.filter((each) => ['fault', 'fatal'].includes(kindOf(each, file.text, needless)));
    },
  };
}

/**
 * typescript-eslint keeps the last text of a file for the types of all files that import it, and those may need any branch.
 * So if that text lacks one, the whole file follows. The bracket is a syntax error, which keeps ESLint from running rules on that.
 */
function restoring({ view: { file, dead } }: LintText): string[] {
  return dead.length > 0 && /\.[cm]?tsx?$/.test(file.filename) ? [`${file.text}\n)`] : [];
}
