import fs from 'node:fs';
import path from 'node:path';
import { preprocess } from '../src/api';
import { babel, babelOptions, lines } from './support/babel';
import { hashif } from './support/command';
import { folders } from './support/folder';
import { config } from './support/runs';

// The branches here have no word of their own, so only a source map can say what has become of them.

const folderOf = folders(afterAll);
const SOURCE = lines(
  'let limit = 10;',
  '// #if PRO',
  'limit *= 100;',
  '// #endif',
  'start(limit);',
  'finish(limit);',
  '',
);
const INLINE = 'start(first, /* #if PRO */ 1000 /* #else */ 10 /* #endif */, second, third);\n';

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
  const sourcesContent = [SOURCE.replace(/^(?:\/\/ #|limit \*).*/gm, (line) => '/'.repeat(line.length))];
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
  expect(audit(built('var limit = 10; limit *= 100; start(limit);')).verdict).toBe('unverified');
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
    ['a script without a map', { ...filesOf(right), 'dist/server.js': wrong.code }, 'dist/server.js has no source map'],
    ['the map of an earlier build', filesOf({ ...right, code: wrong.code }), 'was made for another text'],
    ['an empty map', { ...withMap({ ...right.map, mappings: '' }), 'dist/a.js': wrong.code.repeat(40) }, 'is empty'],
    ['a map of other sources', withMap({ ...right.map, sources: ['bundle.js'] }), 'leads to none of the sources'],
    ['a map that is cut short', withMap(JSON.stringify(right.map).slice(0, 40)), 'is not JSON'],
    ...['null', '[]', '{}', '{ "mappings": 1, "sources": [] }'].map((json) => [
      json,
      withMap(json),
      'is not a source map',
    ]),
    ...['A!AA', 'AA', 'AAAAAA', 'g', 'AADA', 'g'.repeat(99)].map((mappings) => [
      mappings,
      withMap({ ...right.map, mappings }),
      'has broken mappings',
    ]),
    ['a source that is not listed', withMap({ ...right.map, mappings: 'ACAA' }), 'does not list'],
    [
      'a section with an address',
      withMap({ sections: [{ offset: { line: 0, column: 0 }, url: 'b.map' }] }),
      'has a section without',
    ],
    ['sections a thousand deep', withMap(nested), 'nest too deeply'],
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

test('a witness is no leak where the map shows a package or a joined string, and is one where it shows a constant', () => {
  const source = (last) => lines('// #if PRO', "const plan = 'gold-plan';", '// #endif', last);
  // Each maps the string at column 6 to the same column of line 4.
  const built = (name) =>
    filesOf({ code: 'start("gold-plan")', map: { version: 3, sources: [name], mappings: 'AAGA,MAAM' } });
  expect(audit({ 'src/a.js': source('start(1);'), ...built('../node_modules/p/a.js') }).verdict).toBe('verified');
  expect(audit({ 'src/a.js': source("start('gol' + 'd-plan');"), ...built('../src/a.js') }).verdict).toBe('verified');
  expect(audit({ 'src/a.js': source('start(plan);'), ...built('../src/a.js') }).verdict).toBe('leaked');
});

test('a branch that only imports a package is not verified while that package is in the build', () => {
  const files = {
    'src/a.js': lines('// #if PRO', "import 'sdk';", '// #endif', 'start();'),
    ...filesOf(minified(edition(false, 'blank', lines('', '', '', 'start();')))),
  };
  const sdk = minified('track();', { name: '../node_modules/sdk/index.js' });
  expect(audit(files).verdict).toBe('verified');
  expect(audit({ ...files, 'dist/b.js': sdk.code, 'dist/b.js.map': JSON.stringify(sdk.map) }).verdict).toBe(
    'unverified',
  );
});

test('a constant is verified only where a map leads into the branch that wins, since a minifier may inline it', () => {
  const source = lines(
    '// #if PRO',
    'const limit = 1000;',
    '// #else',
    'const limit = 10;',
    '// #endif',
    'start(limit);',
  );
  const verdictOn = (text) => audit({ 'src/a.js': source, ...filesOf(minified(text)) }).verdict;
  expect(verdictOn(edition(false, 'blank', source))).toBe('verified');
  expect(verdictOn(`${'\n'.repeat(5)}start(1e3);`)).toBe('unverified');
});

test('a file that no map lists is not verified if its importer has code without mappings, where it may be inlined', () => {
  const main = "import a from './a.js'; start(a, 1);";
  // These map `start`, the first argument and the second.
  const built = (argument, distance) => ({
    'src/main.js': main,
    ...filesOf({
      code: `start(${argument},1)`,
      map: { version: 3, sources: ['../src/main.js'], mappings: `AAAwB,MAAM,${distance}AAG` },
    }),
  });
  const inlined = built('function(e){e*=100;return f(e,{a:[e]})}', 'wC');
  expect(audit(built('a', 'E')).verdict).toBe('verified');
  expect(audit(inlined).stdout).toContain('No source map lists src/a.js');
  expect(audit({ ...inlined, 'src/main.js': main.replace('a.js', 'b.js') }).verdict).toBe('verified');
});

test('a script that is a copy of a package’s file needs no map', () => {
  const files = {
    ...filesOf(minified(edition(false, 'blank'))),
    'package.json': '{ "dependencies": { "p": "1" } }',
    'node_modules/p/package.json': '{}',
    'node_modules/p/polyfill.js': 'fill(1);',
  };
  expect(audit({ ...files, 'dist/b.js': 'fill(1);' }).verdict).toBe('verified');
  expect(audit({ ...files, 'dist/b.js': 'fill(2);' }).verdict).toBe('unverified');
});

test('members of an enum are verified only where a map leads into the others', () => {
  const source = lines('enum Plan {', 'Free,', '// #if PRO', 'Gold,', '// #endif', '}');
  const verdictOn = (mappings) =>
    audit({
      'src/a.js': '',
      'src/a.ts': source,
      ...filesOf({ code: 'e[e.Free=0]', map: { version: 3, sources: ['../src/a.ts'], mappings } }),
    }).verdict;
  expect(verdictOn('AAAK')).toBe('unverified');
  expect(verdictOn('AAAK,IACL')).toBe('verified');
});

test('a map of the raw file fits, though it leads into directives, if the compiler has kept those as comments', () => {
  const map = { version: 3, sources: ['../src/a.js'], mappings: 'AAAA;AACA;AACA;AACA;AACA' };
  expect(audit(filesOf({ code: SOURCE.replace('PRO', 'pro'), map })).stdout).toContain('a source map leads from');
});

test('a file that no map lists is not verified beside a page that was rendered in the build', () => {
  const files = { 'src/main.js': 'go(); ', ...filesOf(minified('go(); ', { name: '../src/main.js' })) };
  const page = '<html><title>Shop</title><body><p>Loading</p></body></html>';
  const verdictWith = (built) => audit({ ...files, 'src/index.html': page, 'dist/index.html': built }).verdict;
  expect(verdictWith(page.replace('Shop', 'App'))).toBe('verified');
  expect(verdictWith(page.replace('Loading', '1000'))).toBe('unverified');
});

test('a type is not verified while a declaration file has its line', () => {
  const source = lines('interface Plan {', '// #if PRO', 'key?: string', '// #endif', '}');
  const files = { 'src/a.js': 'go(); ', 'src/plan.ts': source, ...filesOf(minified('go(); ')) };
  expect(audit({ ...files, 'dist/plan.d.ts': 'interface Plan {\n}' }).verdict).toBe('verified');
  expect(audit({ ...files, 'dist/plan.d.ts': 'interface Plan {\n  key?: string;\n}' }).verdict).toBe('unverified');
});

test('a helper that the bundler has written needs no map', () => {
  const files = filesOf(minified(edition(false, 'blank')));
  expect(audit({ ...files, 'dist/x1.js': 'export default () => new Event("vite:preloadError")' }).verdict).toBe(
    'verified',
  );
  expect(audit({ ...files, 'dist/x1.js': 'new Event("vite:preloadError"); import("./b.js")' }).verdict).toBe(
    'unverified',
  );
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

  test('is traced through its own map', () => {
    expect([verdictOn(false), verdictOn(true)]).toEqual(['verified', 'leaked']);
  });

  test('verifies nothing once it has been built again, or if its map is broken', () => {
    expect(verdictOn(true, { 'ui/dist/a.js': minified(edition(false, 'blank')).code })).toBe('unverified');
    expect(verdictOn(true, { 'ui/dist/a.js.map': '{' })).toBe('unverified');
  });

  test('is not taken for a source, though a source imports it', () => {
    expect(verdictOn(true, {}, 'ui/dist')).toBe('leaked');
  });
});
