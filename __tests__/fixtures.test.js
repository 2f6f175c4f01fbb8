import fs from 'node:fs';
import path from 'node:path';
import { pluginTester } from 'babel-plugin-tester/pure';
import hashif from '../src';
import { preprocess } from '../src/api';
import { babel, program, transform } from './support/babel';
import { routeOf } from './support/route';

// A fixture is a folder with an input, its options, the output or the full text of the error, and the route that the
// plugin takes: `visitor`, `fallback`, or `neither` where it stops before both.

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
      route: read('route').trim(),
      parserOpts: { plugins: [filename.endsWith('.ts') ? 'typescript' : 'jsx'] },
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
  tests: fixtures.map(({ title, filename, options, parserOpts, output, error }) => ({
    title,
    codeFixture: filename,
    pluginOptions: options,
    babelOptions: { parserOpts },
    ...(error ? { throws: (thrown) => expect(thrown.message).toBe(error) ?? true } : { output: normalised(output) }),
  })),
});

describe('preprocess gives the same program', () => {
  test.each(fixtures.filter(({ output }) => output))('$title', ({ filename, code, options, output }) => {
    expect(program(preprocess(code, { ...options, filename }).code, filename)).toBe(program(output, filename));
  });
});

describe('the route', () => {
  test.each(fixtures)('of $title is $route', ({ filename, code, options, parserOpts, route }) => {
    expect(routeOf(() => transform(code, options, filename, { presets: [], parserOpts }))).toBe(route);
  });

  const read = (name) => fs.readFileSync(path.join(__dirname, '..', name), 'utf8');
  const [, firstExample] = /```jsx file \S+\n([^]*?)```/.exec(read('README.md'));

  test.each([
    ["the README's first example", 'page.jsx', firstExample, 'PRO'],
    ['the demo', 'Greeting.tsx', read('examples/demo/Greeting.tsx'), 'IS_BROWSER'],
  ])('of %s is the visitor, in each build', (_, filename, code, symbol) => {
    const routes = [true, false].map((isOn) =>
      routeOf(() => transform(code, { symbols: { [symbol]: isOn }, directives: { debug: isOn } }, filename)),
    );
    expect(routes).toEqual(['visitor', 'visitor']);
  });
});
