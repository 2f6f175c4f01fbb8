import type { Linter } from 'eslint';
import { HashifError } from '../../compiler/core/diagnostics';
import { lazy } from '../../compiler/core/lazy';
import { isRecord } from '../../compiler/core/options';
import { foldersWithConfigs, keyOfConfigs } from './cache';
import { processorFor } from './processor';

const folders = lazy(() => foldersWithConfigs(process.cwd()));

/** ESLint asks for a plugin's version when it makes the key of its `--cache`. */
const plugin = {
  meta: {
    name: 'babel-plugin-hashif',
    get version(): string {
      return keyOfConfigs(folders());
    },
  },
};

/** `needless` names more rules whose problems count only if every build with that code has them. */
function configure(options: { needless?: string[] } = {}): Linter.Config {
  const { needless = [], ...rest } = isRecord(options) ? options : { options };
  if (Object.keys(rest).length > 0 || !Array.isArray(needless) || needless.some((rule) => typeof rule !== 'string'))
    throw new HashifError(
      'invalid-option',
      "`configure` has one option, a list of rules, as in `hashif.configure({ needless: ['sonarjs/no-small-switch'] })`.",
    );
  return {
    name: 'hashif',
    // With `files`, ESLint would start to lint kinds of file that the user has no parser for.
    ignores: ['**/*', '!**/*.{js,jsx,mjs,cjs,ts,tsx,mts,cts}'],
    plugins: { hashif: plugin },
    processor: processorFor(needless),
    // In CI, typescript-eslint would read the file from the disk, and not take the text that it is given.
    languageOptions: { parserOptions: { disallowAutomaticSingleRunInference: true } },
  };
}

const configs: { recommended: Linter.Config } = { recommended: configure() };

// In this form, Node can offer both names to an `import`.
export = { configs, configure };
