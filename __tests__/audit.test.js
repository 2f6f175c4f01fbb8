import { gzipSync } from 'node:zlib';
import { lines } from './support/babel';
import { hashif } from './support/command';
import { folders } from './support/folder';

const folderOf = folders(afterAll);
const FORMS = { jsx: ['//', ''], json: ['//', ''], css: ['/*', ' */'], html: ['<!--', ' -->'] };

/** The witnesses that an audit finds in `built`, of a losing branch in a file of this kind. */
function leaks(kind, lost, built, more) {
  const [opener, closer] = FORMS[kind];
  const source = lines(`${opener} #if PRO${closer}`, lost, `${opener} #endif${closer}`, '');
  const cwd = folderOf({
    [`src/a.${kind}`]: source,
    ...(typeof built === 'string' ? { 'dist/a.js': built } : built),
    ...more,
  });
  const { status, stdout } = hashif(cwd, 'audit dist --src src --json');
  const found = JSON.parse(stdout).map(({ witness }) => witness);
  expect(status).toBe(Math.sign(found.length));
  return found;
}

test.each([
  ['jsx', "f('It\\'s the quarterly forecast');", 'f("It\'s the quarterly forecast")', 's the quarterly forecast'],
  ['jsx', '<p>\n  Upgrade for\n  unlimited seats\n</p>;', 'c:"Upgrade for unlimited seats"', 'unlimited seats'],
  ['jsx', 'f(`${a} 高级版功能`);', 'f(`${a} \\u9AD8\\u7EA7\\u7248\\u529F\\u80FD`)', '高级版功能'],
  ['jsx', 'a.exportQuarterlyForecast();', 'b.exportQuarterlyForecast()', 'exportQuarterlyForecast'],
  ['jsx', 'export function unlockSeats() {}', 'export declare function unlockSeats(): void;', 'unlockSeats'],
  ['jsx', 'f(1);', '// #if PRO\nf(1);\n// #endif', '// #if PRO'],
  ['json', '"gold-plan": 1', '{"gold-plan":1}', 'gold-plan'],
  ['css', '.goldBadge { top: 0 }', '.a_goldBadge__x1{top:0}', 'goldBadge'],
  ['html', '<a class="x">Buy the gold plan</a>', '<a class=x>Buy the gold plan</a>', 'Buy the gold plan'],
])('%s: %j is found in %j', (kind, lost, built, witness) => {
  expect(leaks(kind, lost, built)).toEqual([witness]);
});

test('source maps are read, inline ones too, and so are compressed files', () => {
  const map = JSON.stringify({ sourcesContent: ['a\ngold-plan'] });
  const inline = `//# sourceMappingURL=data:application/json;base64,${Buffer.from(map).toString('base64')}`;
  for (const built of [{ 'dist/a.js.map': map }, { 'dist/a.js': inline }, { 'dist/a.js.gz': gzipSync('"gold-plan"') }])
    expect(leaks('jsx', "f('gold-plan');", built)).toEqual(['gold-plan']);
});

test.each(
  [
    [
      'a common word',
      "a.addEventListener('click', a.getBoundingClientRect, 'Content-Type', 'application/json', 'checkout');",
    ],
    ['a text that live code has too', "f('gold-plan');", { 'src/b.js': 'a.goldPlan;' }],
    ['the path of an import', "import 'gold-plan';"],
    [
      'a text that a dependency has',
      "f('gold-plan');",
      {
        'package.json': '{ "dependencies": { "a": "1" } }',
        'node_modules/a/package.json': '{ "dependencies": { "b": "1" } }',
        'node_modules/b/package.json': '{}',
        'node_modules/b/lib/index.js': '"gold-plan"',
      },
    ],
  ].map(([name, lost, more]) => ({ name, lost, more })),
)('$name proves nothing', ({ lost, more }) => {
  expect(leaks('jsx', lost, lost, more)).toEqual([]);
});

test('a part of a longer word proves nothing', () => {
  expect(leaks('jsx', "f('gold-plan');", 'marigold-planter')).toEqual([]);
});

test('a test and a comment that quote a witness hide no leak, and the comment is none where it ships', () => {
  const quoting = { 'src/a.test.js': "find('gold-plan');", 'src/b.js': '// Rename "gold-plan" soon.\nb();' };
  expect(leaks('jsx', "f('gold-plan');", "f('gold-plan')", quoting)).toEqual(['gold-plan']);
  const shipped = {
    'dist/b.js': quoting['src/b.js'],
    'dist/b.js.map': JSON.stringify({ sourcesContent: [quoting['src/b.js']] }),
  };
  expect(leaks('jsx', "f('gold-plan');", shipped, quoting)).toEqual([]);
});

test('a script’s string in a stylesheet is no leak, but it is in a package that ships', () => {
  expect(leaks('jsx', "f('drawer--pocketsize');", { 'dist/a.css': '.drawer--pocketsize{top:0}' })).toEqual([]);
  expect(leaks('jsx', "f('gold-plan');", { 'dist/node_modules/own/a.js': "f('gold-plan')" })).toEqual(['gold-plan']);
});

test.each([
  [
    'bytecode, whose strings have no separators',
    Buffer.from('\xc6\0\0showExport the quarterly forecastWelcome', 'latin1'),
  ],
  [
    'UTF-16 at an odd offset',
    Buffer.concat([Buffer.from([0xc6]), Buffer.from('Export the quarterly forecast', 'utf16le')]),
  ],
  ['base64', `new Worker(atob("${btoa('show("Export the quarterly forecast")')}"))`],
])('a text is found in %s', (_, content) => {
  expect(leaks('jsx', "f('Export the quarterly forecast');", { 'dist/index.hbc': content })).toHaveLength(1);
});

test.each([
  [1, 'a.jsx', "show('Quarterly forecast');"],
  [1, 'a.jsx', 'export const Chart = () => <p>Quarterly forecast</p>;'],
  [1, 'a.html', '<p class="a">Buy the gold plan</p>'],
  [0, 'a.jsx', "show('Quarterly forecast' + 'Beta');", { 'dist/b.js': 's("Quarterly forecastBeta")' }],
  [0, 'a.jsx', "show('Quarterly forecast');", { 'dist/b.wasm': '\0asm' }],
  [0, 'a.jsx', "show('Quarterly forecast'); seats = 5;"],
  [0, 'a.jsx', "console.log('Quarterly forecast');"],
  [0, 'a.jsx', "const paid = plan === 'Quarterly forecast';"],
  [0, 'a.ts', 'const seatQuota: number = 4242;'],
  [0, 'a.html', '<img src="./quarterly-forecast.png">'],
  [0, 'a.css', '.goldBadge { top: 0 }'],
])('text verifies %i branch of %s with `%s`', (...[count, name, code, more]) => {
  const [opener, closer] = FORMS[name.slice(2)] ?? FORMS.jsx;
  const source = lines(`${opener} #if PRO${closer}`, code, `${opener} #endif${closer}`, '');
  const { stdout } = hashif(
    folderOf({ [`src/${name}`]: source, 'dist/a.js': 'start()', ...more }),
    'audit dist --src src',
  );
  expect(stdout).toContain(`0 leaked, ${count} verified absent`);
});

test.each([{}, { entry: 'src/main.js' }])(
  'a module that only removed code uses is looked for, with what it imports (%j)',
  (options) => {
    const cwd = folderOf({
      'hashif.config.json': JSON.stringify(options),
      'src/main.js': lines(
        "import { a } from './a.js';",
        "import { c } from './c.js';",
        '// #if PRO',
        'a(c);',
        '// #endif',
        "import './d.js';",
      ),
      'src/a.js': "import './b.js'; export const a = f('Quarterly forecast');",
      'src/b.js': "f('Reconcile the harbour ledger');",
      'src/c.js': "export const c = f('Welcome to the harbour');",
      'src/d.js': "import { c } from './c.js'; f(c);",
      'dist/a.js': 'f("Quarterly forecast", "Reconcile the harbour ledger", "Welcome to the harbour")',
    });
    expect(JSON.parse(hashif(cwd, 'audit dist --format json').stdout)).toMatchObject([
      {
        filename: 'src/a.js',
        code: 'leak',
        evidence: 'text',
        message: expect.stringContaining('only for code that it removes'),
      },
      { filename: 'src/b.js', code: 'leak' },
      { filename: 'src/main.js', code: 'unverified', severity: 'info', loc: { line: 3 } },
    ]);
  },
);

describe('the summary', () => {
  const block = (code) => lines('// #if A', code, '// #endif', '');
  const audit = (files, flags = '') =>
    hashif(folderOf({ 'dist/a.js': 'start()', ...files }), `audit dist --src src ${flags}`);
  const HALF = { 'src/a.js': block("f('gold-plan');") + block('f(1);') };

  test('counts, and lists what is unverified with the reason', () => {
    expect(audit(HALF)).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(
        /^No leaks in 1 built file\. .*0 leaked, 1 verified absent, 1 unverified\.\nVerified: 1 by text\.\nThere is no receipt.*`hashif run`.*\n.*\n {2}src\/a\.js:4\n.*no text that a minifier must keep/,
      ),
    });
  });

  test('holds the verified share against --min-verified', () => {
    expect(['50', '50.1', '101', 'most'].map((share) => audit(HALF, `--min-verified ${share}`).status)).toEqual([
      0, 1, 2, 2,
    ]);
    expect(audit({ 'src/a.js': 'start();' }, '--min-verified 1').status).toBe(1);
  });

  test.each([
    ['nothing is verified', { 'src/a.js': block('f(1);') }, 0, '1 unverified'],
    ['nothing is removed', { 'src/a.js': 'start();' }, 0, 'nothing to look for'],
    ['an archive may hold anything', { ...HALF, 'dist/a.zip': 'PK\x03\x04' }, 0, 'dist/a.zip is an archive'],
    [
      'a directive was not read',
      { ...HALF, 'src/b.js': lines('//# if A', 'b();', '//# endif') },
      1,
      'src/b.js:1:3: error',
    ],
    ['a source has a fault', { ...HALF, 'src/b.js': '// #else' }, 1, 'src/b.js:1:1: error'],
  ])('does not say "No leaks" where %s', (_, files, status, text) => {
    const result = audit(files);
    expect(result).toMatchObject({ status, stdout: expect.stringContaining(text) });
    expect(result.stdout).not.toMatch(/no leaks/i);
  });
});

test('without arguments it audits `outputs` against the project', () => {
  const cwd = folderOf({
    'hashif.config.json': '{ "outputs": ["site"] }',
    'lib/a.js': lines('// #if A', "f('gold-plan');", '// #endif'),
    'site/a.js': "f('gold-plan')",
  });
  expect(hashif(cwd, 'audit')).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^lib\/a\.js:1:1: .* is in site\/a\.js/),
  });
});

test.each(['audit', 'audit --src src', 'audit none --src src', 'audit src --src src', 'audit packed --src src'])(
  'hashif %s is a wrong call',
  (words) => {
    expect(hashif(folderOf({ 'src/a.js': '', 'dist/a.js': '', 'packed/a.zip': 'PK\x03\x04' }), words).status).toBe(2);
  },
);
