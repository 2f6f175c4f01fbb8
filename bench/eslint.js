// ESLint with the processor on a real project, against plain ESLint on the same texts: `node bench/eslint.js FOLDER`.
// The folder needs a hashif.config with its builds.
const assert = require('node:assert');
const fs = require('node:fs');
const path = require('node:path');
const js = require('@eslint/js');
const { Linter } = require('eslint');
const globals = require('globals');
const typescript = require('typescript-eslint');
const hashif = require('../dist/hosts/eslint');
const { race, report } = require('./measure');

const cwd = path.resolve(process.argv[2]);
const plain = [
  js.configs.recommended,
  ...typescript.configs.recommended,
  { languageOptions: { globals: globals.browser } },
];
const ours = [...plain, hashif.configs.recommended];
const linter = new Linter({ cwd });

/** A file with the texts that the rules are run on. */
function fileAt(filename) {
  const [text, texts] = [fs.readFileSync(filename, 'utf8'), []];
  const create = ({ sourceCode }) => texts.push(sourceCode.text) && {};
  linter.verify(
    text,
    [...ours, { plugins: { spy: { rules: { all: { create } } } }, rules: { 'spy/all': 2 } }],
    filename,
  );
  return { filename, text, texts };
}

const names = fs.readdirSync(cwd, { recursive: true }).filter((name) => /\.[jt]sx?$/.test(name));
const all = names.map((name) => fileAt(path.join(cwd, name)));
const withDirectives = all.filter(({ text, texts }) => texts[0] !== text.replace(/^\uFEFF/, ''));
assert(withDirectives.length > 0, 'No script has a directive.');

for (const [title, files] of Object.entries({ 'all scripts': all, 'the scripts with directives': withDirectives })) {
  const at = (round) => files[round % files.length];
  const contestants = {
    'plain ESLint on each text': (round) =>
      at(round).texts.forEach((text) => linter.verify(text, plain, at(round).filename)),
    hashif: (round) => linter.verify(at(round).text, ours, at(round).filename),
  };
  const count = files.flatMap(({ texts }) => texts).length;
  report(
    `ESLint ${Linter.version}, ${title}: ${files.length} files, ${count} texts`,
    race(contestants, 2 * files.length),
  );
}
