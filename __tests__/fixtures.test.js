import fs from 'node:fs';
import path from 'node:path';
import { pluginTester } from 'babel-plugin-tester/pure';
import hashif from '../src';
import { preprocess } from '../src/api';
import { babel, program } from './support/babel';

// A fixture is a folder with an input, its options, and the output or the full text of the error.

const ROOT = path.join(__dirname, '../__fixtures__');
const fixtures = fs.readdirSync(ROOT).flatMap((area) =>
  fs.readdirSync(path.join(ROOT, area)).map((behaviour) => {
    const folder = path.join(ROOT, area, behaviour);
    const find = (stem) => fs.readdirSync(folder).find((name) => name.startsWith(stem));
    const read = (stem) => find(stem) && fs.readFileSync(path.join(folder, find(stem)), 'utf8');
    const filename = path.join(folder, find('input'));
    const error = read('error') && `${folder}${path.sep}${read('error').trimEnd()}`;
    return {
      title: `${area}/${behaviour}`,
      filename,
      code: read('input'),
      options: JSON.parse(read('options')),
      output: read('output'),
      error,
    };
  }),
);

/** Babel's releases differ in where they put blank lines, and in the last comma of an enum. */
const normalised = (code) => code.replace(/\n{2,}/g, '\n').replace(/,\n\}/g, '\n}');

pluginTester({
  plugin: hashif,
  pluginName: 'hashif',
  babel,
  titleNumbering: false,
  formatResult: normalised,
  tests: fixtures.map(({ title, filename, options, output, error }) => ({
    title,
    codeFixture: filename,
    pluginOptions: options,
    babelOptions: { parserOpts: { plugins: [filename.endsWith('.ts') ? 'typescript' : 'jsx'] } },
    ...(error ? { throws: (thrown) => expect(thrown.message).toBe(error) ?? true } : { output: normalised(output) }),
  })),
});

describe('preprocess gives the same program', () => {
  test.each(fixtures.filter(({ output }) => output))('$title', ({ filename, code, options, output }) => {
    expect(program(preprocess(code, { ...options, filename }).code, filename)).toBe(program(output, filename));
  });
});
