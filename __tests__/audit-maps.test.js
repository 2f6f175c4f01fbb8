import fs from 'node:fs';
import path from 'node:path';
import { preprocess } from '../src/api';
import { babel, babelOptions, lines } from './support/babel';
import { hashif } from './support/command';
import { folders } from './support/folder';
import { config } from './support/runs';

// The branches here have no word of their own, so only a source map can say what has become of them. They call a global,
// which no minifier can fold away.

const folderOf = folders(afterAll);
const SOURCE = lines(
  'let limit = 10;',
  '// #if PRO',
  'limit = raise(limit);',
  '// #endif',
  'start(limit);',
  'finish(limit);',
  '',
);
const INLINE = 'start(first, /* #if PRO */ raise(), /* #endif */ second, third);\n';

const edition = (PRO, output, source = SOURCE) =>
  preprocess(source, { filename: 'a.js', symbols: { PRO }, output }).code;

/** Minifies a text as a tool would that takes it for the source. */
function minified(text, { name = '../src/a.js', content } = {}) {
  const options = { minified: true, comments: false, sourceMaps: true, sourceFileName: name };
  const { code, map } = babel.transformSync(text, babelOptions('a.js', options));
  return { code, map: { ...map, sourcesContent: content ? [text] : undefined } };
}

const inCopyOf = (build) => `/home/me/.cache/hashif/app-0123abcd/${build}/files/app/src/a.js`;

const filesOf = ({ code, map }) => ({ 'dist/a.js': code, 'dist/a.js.map': JSON.stringify(map) });

/** What an audit of the free build makes of the one loss, and all that it prints. */
function audit(files, words = 'dist') {
  const cwd = typeof files === 'string' ? files : folderOf({ ...config(), 'src/a.js': SOURCE, ...files });
  const { status, stdout, stderr } = hashif(cwd, `audit ${words} --src src`);
  const verdict = /\b1 (leaked|verified|unverified)/.exec(stdout)?.[1];
  expect([status, stderr]).toEqual([verdict === 'leaked' ? 1 : 0, '']);
  return { verdict, stdout };
}

describe.each([true, false])('with the text in the map: %s', (content) => {
  test.each([
    ['the pro edition with its lines kept', SOURCE, edition(true, 'blank'), 'leaked'],
    ['the free edition with its lines kept', SOURCE, edition(false, 'blank'), 'verified'],
    ['the free edition with its lines moved', SOURCE, edition(false, 'strip'), 'unverified'],
    ['the free edition with its columns moved', INLINE, edition(false, 'blank', INLINE), 'verified', inCopyOf('free')],
    ['the pro edition with its columns moved', INLINE, edition(true, 'blank', INLINE), 'leaked', inCopyOf('pro')],
    ['the raw file', SOURCE, SOURCE, 'leaked'],
    ['another file', SOURCE, lines('other();', '', 'things();', '', '', '', '', '', 'here();'), 'unverified'],
  ])('a map of %s', (...[, source, text, verdict, name]) => {
    expect(audit({ 'src/a.js': source, ...filesOf(minified(text, { content, name })) }).verdict).toBe(verdict);
  });
});

test('a map with moved lines still shows a line that only losing text has', () => {
  expect(audit(filesOf(minified(edition(true, 'strip'), { content: true }))).verdict).toBe('leaked');
});

test('a map of another preprocessor’s filler fits', () => {
  const { code, map } = minified(edition(false, 'blank'));
  const sourcesContent = [SOURCE.replace(/^(?:\/\/ #|limit =).*/gm, (line) => '/'.repeat(line.length))];
  expect(audit(filesOf({ code, map: { ...map, sourcesContent } })).verdict).toBe('verified');
});

test.each([
  'webpack://app/./src/a.js?1f2e',
  'turbopack:///[project]/apps/web/src/a.js',
  'file:///home/runner/work/app/src/a.js',
  '../../../.cache/hashif/app-0123abcd/pro.2/files/app/src/a.js',
  '..\\src\\a.js',
])('%s is known as src/a.js', (name) => {
  expect(audit(filesOf(minified(edition(true, 'blank'), { name }))).verdict).toBe('leaked');
});

test('a file that --out-dir has written is known by its text, and a compiled namesake leaves the matter open', () => {
  const built = (text) => ({
    'mirror/a.js': text,
    '.gitignore': 'mirror',
    ...filesOf(minified(text, { name: '../mirror/a.js' })),
  });
  expect(audit(built(edition(true, 'blank'))).verdict).toBe('leaked');
  expect(audit(built(edition(false, 'blank'))).verdict).toBe('verified');
  expect(audit(built('var limit = 10; limit = raise(limit); start(limit);')).verdict).toBe('unverified');
});

test('a map is found inline, in sections, and away from its file', () => {
  const { code, map } = minified(edition(true, 'blank'));
  const inline = `${code}\n//# sourceMappingURL=data:application/json;base64,${Buffer.from(JSON.stringify(map)).toString('base64')}`;
  const within = (line, column, inner) => ({ version: 3, sections: [{ offset: { line, column }, map: inner }] });
  expect(audit({ 'dist/a.js': inline }).verdict).toBe('leaked');
  expect(audit(filesOf({ code: `\n\nf(); g();${code}`, map: within(2, 5, within(0, 4, map)) })).verdict).toBe('leaked');
  expect(audit({ 'dist/a.js': code, 'hidden/maps/a.js.map': JSON.stringify(map) }, 'dist hidden').verdict).toBe(
    'leaked',
  );
});

describe('nothing is verified beside', () => {
  const right = minified(edition(false, 'blank'));
  const wrong = minified(edition(true, 'blank'));
  let nested = right.map;
  for (let depth = 0; depth < 1000; depth++)
    nested = { version: 3, sections: [{ offset: { line: 0, column: 0 }, map: nested }] };
  const withMap = (map) => ({
    'dist/a.js': right.code,
    'dist/a.js.map': typeof map === 'string' ? map : JSON.stringify(map),
  });

  test.each([
    ['a script without a map', { ...filesOf(right), 'dist/server.js': wrong.code }, 'may have shipped'],
    ['the map of an earlier build', filesOf({ ...right, code: wrong.code }), 'may have shipped'],
    ['an empty map', withMap({ ...right.map, mappings: '' }), 'may have shipped'],
    ['a map of other sources', withMap({ ...right.map, sources: ['bundle.js'] }), 'No source map lists src/a.js'],
    ['a map that is cut short', withMap(JSON.stringify(right.map).slice(0, 40)), 'is not JSON'],
    ...['null', '[]', '{}', '{ "mappings": 1, "sources": [] }'].map((json) => [
      json,
      withMap(json),
      'is not a source map',
    ]),
    ...['A!AA', 'AADA', 'ACAA'].map((mappings) => [
      mappings,
      withMap({ ...right.map, mappings }),
      'has broken mappings',
    ]),
    [
      'a section with an address',
      withMap({ sections: [{ offset: { line: 0, column: 0 }, url: 'b.map' }] }),
      'is not a source map',
    ],
    ['sections a thousand deep', withMap(nested), 'is not a source map'],
    [
      'a section far below the file',
      withMap({ sections: [{ offset: { line: 2e9, column: 0 }, map: right.map }] }),
      'another text',
    ],
    ['a map of forty million lines', withMap({ ...right.map, mappings: `${';'.repeat(4e7)}AAAA` }), 'another text'],
  ])('%s', (_, files, reason) => {
    expect(audit(files)).toEqual({ verdict: 'unverified', stdout: expect.stringContaining(reason) });
  });

  test('a map that is too large to read, which fails the audit', () => {
    const cwd = folderOf({ ...config(), 'src/a.js': SOURCE, ...filesOf(right) });
    fs.truncateSync(path.join(cwd, 'dist/a.js.map'), 2 ** 30);
    expect(hashif(cwd, 'audit dist --src src')).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/0 verified absent, 1 unverified[^]*too large to read/),
      stderr: expect.stringMatching(/^dist\/a\.js\.map: error: It is too large to be searched\.[^\n]*\n$/),
    });
  });
});

test('a script that ships as it is needs no map', () => {
  const copied = { 'src/public/worker.js': 'work();', 'dist/worker.js': 'work();' };
  expect(audit({ ...filesOf(minified(edition(false, 'blank'))), ...copied }).verdict).toBe('verified');
});

test('a text that live code joins from two strings is no witness', () => {
  const source = (last) => lines('// #if PRO', "const plan = 'gold-plan';", '// #endif', last);
  const verdictOn = (last) => audit({ 'src/a.js': source(last), 'dist/a.js': 'start("gold-plan")' }).verdict;
  expect(["start('gol' + 'd-plan');", 'start(plan);'].map(verdictOn)).toEqual(['unverified', 'leaked']);
});

test.each([
  ['verified', 'track(); if (on) { new Meter(); }'],
  ['verified', 'function paid() { return track(); }'],
  ['verified', "import { a } from './b.js';"],
  ['verified', 'interface Plan {}'],
  ['unverified', 'track(); limit = 1000;'],
  ['unverified', 'function paid() { if (on) return true; track(); }'],
  ['unverified', 'const a = track(), b = 1;'],
  ['unverified', 'console.log(track());'],
  ['unverified', 'Math.max(1, 2);'],
  ['unverified', 'own(1000);'],
  ['unverified', 'start(1000);'],
  ['unverified', "import 'sdk';"],
  ['unverified', "import { limit } from './b.js';"],
])('where no map leads into it, a branch is %s if it is `%s`', (verdict, code) => {
  const live = 'start(own, limit); function own() {}';
  const files = { 'src/a.js': '', 'src/b.js': '', 'src/main.js': "import './b.js';" };
  const built = filesOf(minified(`\n\n\n${live}`, { name: '../src/c.ts' }));
  expect(audit({ ...files, 'src/c.ts': lines('// #if PRO', code, '// #endif', live), ...built }).verdict).toBe(verdict);
});

test('a map of the raw file fits, though it leads into directives, if the compiler has kept those as comments', () => {
  const map = { version: 3, sources: ['../src/a.js'], mappings: 'AAAA;AACA;AACA;AACA;AACA' };
  expect(audit(filesOf({ code: SOURCE.replace('PRO', 'pro'), map })).stdout).toContain('a source map leads from');
});

test('a type is not verified beside a declaration file', () => {
  const files = {
    'src/a.js': '',
    'src/a.ts': lines('go();', '// #if PRO', 'type A = 1;', '// #endif'),
    ...filesOf(minified('go();', { name: '../src/a.ts' })),
  };
  expect([{}, { 'dist/a.d.ts': 'type A = 1;' }].map((more) => audit({ ...files, ...more }).verdict)).toEqual([
    'verified',
    'unverified',
  ]);
});

describe('the built file of a package of the workspace', () => {
  const verdictOn = (PRO, change = {}, words = 'dist') => {
    const built = minified(edition(PRO, 'blank'));
    const cwd = folderOf({
      ...config(),
      '.gitignore': 'dist',
      'main.js': "import './ui/dist/a.js';",
      'ui/package.json': '{}',
      'ui/src/a.js': SOURCE,
      'ui/dist/a.js': built.code,
      'ui/dist/a.js.map': JSON.stringify(built.map),
      ...filesOf(minified(built.code, { name: '../ui/dist/a.js', content: true })),
      ...change,
    });
    return /\b1 (leaked|verified|unverified)/.exec(hashif(cwd, `audit ${words}`).stdout)[1];
  };

  test('is traced through its own map for a leak, and verifies nothing', () => {
    expect([verdictOn(false), verdictOn(true)]).toEqual(['unverified', 'leaked']);
  });

  test('verifies nothing once it has been built again, or if its map is broken', () => {
    expect(verdictOn(true, { 'ui/dist/a.js': minified(edition(false, 'blank')).code })).toBe('unverified');
    expect(verdictOn(true, { 'ui/dist/a.js.map': '{' })).toBe('unverified');
  });

  test('is not taken for a source, though a source imports it', () => {
    expect(verdictOn(true, {}, 'ui/dist')).toBe('leaked');
  });
});

test('a map that holds the removed text is a leak if it ships, though no code comes from that', () => {
  const { code, map } = minified(edition(false, 'blank'));
  const files = filesOf({ code, map: { ...map, sourcesContent: [SOURCE] } });
  expect(audit(files)).toEqual({ verdict: 'leaked', stdout: expect.stringContaining('`redact: true`') });
  expect(audit(files, 'dist/a.js').verdict).toBe('verified');
});

test('a string is found though a minifier has wrapped its line', () => {
  const source = lines('// #if PRO', 'alert("Export the quarterly forecast");', '// #endif');
  expect(audit({ 'src/a.js': source, 'dist/a.js': 'alert("Export the quar\\\nterly forecast")' }).verdict).toBe(
    'leaked',
  );
});

test('a file of an unknown kind beside copies of the sources may hold any code', () => {
  const verdictBeside = (name) => audit({ 'dist/a.js': edition(false, 'strip'), [name]: 'go(1000)' }).verdict;
  expect(['dist/cli', 'dist/LICENSE'].map(verdictBeside)).toEqual(['unverified', 'verified']);
});

test.each([
  ['+page$.js', '%2Bpage%24.js'],
  ['100%25.js', '100%25.js'],
])('src/%s is known in a map as %s', (file, written) => {
  const built = filesOf(minified(edition(true, 'blank'), { name: `../src/${written}` }));
  expect(audit({ 'src/a.js': '', [`src/${file}`]: SOURCE, ...built }).verdict).toBe('leaked');
});
