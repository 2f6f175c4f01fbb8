import fs from 'node:fs';
import path from 'node:path';
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import { preprocess } from '../src/api';
import { errorOf, lines } from './support/babel';
import { folders } from './support/folder';

const folderOf = folders(afterAll);
const run = (root, source, name = 'main.js', options = {}) =>
  preprocess(source, { root, filename: path.join(root, name), ...options });

test('an include is found beside its file, shares the definitions, and maps to its own file', () => {
  const root = folderOf({
    'parts/a.js': '\uFEFF// #include <b.js>\n',
    'parts/b.js': lines('// #if OUTER', 'b();', '// #endif', '// #define INNER'),
  });
  const { code, map, dependencies } = run(
    root,
    lines('// #define OUTER', '// #include parts/a.js', 'f(/* #echo INNER */);'),
    'main.js',
    { sourceMap: true },
  );
  expect(code).toBe('b();\nf(true);');
  expect(dependencies).toEqual(['parts/a.js', 'parts/b.js'].map((name) => path.join(root, name)));
  expect(originalPositionFor(new TraceMap(map.toString()), { line: 1, column: 0 })).toMatchObject({
    source: dependencies[1],
    line: 2,
  });
});

test('a static include is pasted as it is, and its last comment swallows nothing', () => {
  expect(run(folderOf({ 'a.js': 'a(); // #if X' }), '/* #include-static "a.js" */ b();').code).toBe(
    'a(); // #if X\n b();',
  );
});

test('included text takes on the indentation where that has meaning', () => {
  expect(run(folderOf({ 'a.yaml': 'b: 1\nc: 2\n' }), 'a:\n  # #include a.yaml\n', 'main.yaml').code).toBe(
    'a:\n  b: 1\n  c: 2\n',
  );
});

test('a circle is reported as its chain', () => {
  const root = folderOf({ 'a.js': '// #include b.js', 'b.js': '\n// #include a.js' });
  const error = errorOf(() => run(root, '// #include a.js'));
  expect(error.message.replaceAll(root + path.sep, '')).toMatch(/^b\.js: .*main\.js → a\.js → b\.js → a\.js\. \(2:0\)/);
});

test('an include cannot leave the root', () => {
  const outer = folderOf({ 'secret.js': 'secret', 'app/..a.js': 'inside', 'app-2/a.js': 'secret' });
  const root = path.join(outer, 'app');
  fs.symlinkSync(path.join(outer, 'secret.js'), path.join(root, 'link.js'));
  fs.symlinkSync(outer, path.join(root, 'up'));
  for (const request of ['../secret.js', '../app-2/a.js', path.join(outer, 'secret.js'), 'link.js', 'up/secret.js']) {
    expect(() => run(root, `// #include "${request}"`)).toThrow("outside the project's root");
  }
  expect(run(root, '// #include "..a.js"').code).toBe('inside');
});

test('the error for a missing file says how to silence commented-out C', () => {
  const root = folderOf();
  expect(() => run(root, '// #include <stdio.h>')).toThrow('set `directives: { "include": true }`');
  expect(run(root, '// #include <stdio.h>\na();', 'main.js', { directives: { include: true } }).code).toBe('a();');
});

test('an included file is decoded, or refused where its letters are not certain', () => {
  const root = folderOf({ 'wide.txt': Buffer.from('\uFEFF"é"', 'utf16le'), 'old.txt': Buffer.from('"é"', 'latin1') });
  expect(run(root, '// #include wide.txt').code).toBe('"é"');
  expect(() => run(root, '// #include old.txt')).toThrow('legacy code page');
});

test('pick returns one block, with its directives applied', () => {
  const source = lines('<!-- #define X -->', '<!-- [A] -->', '<!-- #if X -->a<!-- #endif -->', '<!-- [/A] -->', 'b');
  expect(preprocess(source, { filename: 'a.html', pick: 'A' }).code).toBe('a');
  expect(() => preprocess(source, { filename: 'a.html', pick: 'B' })).toThrow('has no block `[B]`');
});

test("a user's directive gets its text and the symbols, and must answer", () => {
  const directives = { level: (text, { LEVEL }) => LEVEL >= Number(text), stamp: (text) => `${text}();`, mute() {} };
  const options = { symbols: { LEVEL: 1 }, directives };
  expect(preprocess(lines('// #level 2', 'a();', '// #level 1', 'b();', '// #stamp c'), options).code).toBe(
    'b();\nc();',
  );
  expect(() => preprocess('// #mute', options)).toThrow('must return true, false or a string, not undefined');
});
