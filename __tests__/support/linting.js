/* global requireHost */
import path from 'node:path';
import { folders } from './folder';
import { config } from './runs';

const { Linter } = requireHost('eslint');
export const hashif = requireHost(path.resolve('dist/hosts/eslint'));

/** Returns a function that makes a project, and gives the means to lint a text as one of its files. */
export function lintedProjects(afterAll) {
  const folderOf = folders(afterAll);
  return (files = config()) => {
    const cwd = folderOf(files);
    const linter = new Linter({ cwd });
    const argumentsOf = (text, rules, { name = 'a.js', ours = hashif.configs.recommended, ...more } = {}) => [
      text,
      [{ rules, languageOptions: { parserOptions: { ecmaFeatures: { jsx: true } } }, ...more }, ours],
      { filename: path.join(cwd, name) },
    ];
    const messages = (...given) => linter.verify(...argumentsOf(...given));
    return {
      cwd,
      linter,
      messages,
      /** Each message as `1:2 rule text`. */
      lint: (...given) =>
        messages(...given).map((each) => `${each.line}:${each.column} ${each.ruleId} ${each.message}`),
      fixed: (...given) => linter.verifyAndFix(...argumentsOf(...given)).output,
    };
  };
}
