import { resolve } from 'node:path';
import type { Linter } from 'eslint';
import { mayHaveDirectives } from '../../compiler/1-scan/languages';
import { contentStart } from '../../compiler/core/lines';
import { Source } from '../../compiler/core/source';
import { VERSION } from '../../compiler/core/version';
import { originalOf } from '../../project/config/copy-marker';
import { sourceOnDisk } from '../../project/files/read';
import type { Variants } from '../../tools/editor/variants';
import { type LintText, textsOf } from '../../tools/lint/texts';
import { messagesOf } from './messages';
import { Projects } from './projects';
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
      const texts = hasDirectives(file, file.filename, variants) ? textsOf(file.filename, variants) : [];
      pending.set(filename, { file, texts, variants });
      return texts.length === 0 ? [text] : [...texts.map(({ source }) => mark + source.text), ...restoring(file)];
    },

    postprocess(lists, filename) {
      const { file, texts, variants } = pending.get(filename)!;
      pending.delete(filename);
      if (texts.length > 0) return messagesOf(lists, texts, variants, needless);
      const messages = lists.flat();
      if (messages.length === 0 || !isOneEdition(file, variants)) return messages;
      return messages.filter((each) => ['fault', 'fatal'].includes(kindOf(each, file.text, needless)));
    },
  };
}

/**
 * typescript-eslint keeps the last text of a file for the types of all files that import it, and those may need any branch.
 * So it is given the whole file last. The bracket is a syntax error, which keeps ESLint from running rules on that.
 */
function restoring({ filename, text }: Source): string[] {
  return /\.[cm]?tsx?$/.test(filename) ? [`${text}\n)`] : [];
}

/** In a copy of `hashif run`, nothing shows what the other builds need, and removed text has left empty lines. */
function isOneEdition({ filename }: Source, variants: Variants): boolean {
  const original = originalOf(filename);
  const source = original === undefined ? undefined : sourceOnDisk(original);
  return source !== undefined && hasDirectives(source, filename, variants);
}

function hasDirectives(source: Source, path: string, { workspaces }: Variants): boolean {
  return mayHaveDirectives(source, workspaces.buildFor(path, undefined).context);
}
