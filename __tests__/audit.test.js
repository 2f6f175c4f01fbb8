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

test('the summary counts what could not be looked at', () => {
  const cwd = folderOf({
    'src/a.js': lines('// #if A', "f('gold-plan');", '// #endif', '// #if A', 'f(1);', '// #endif'),
    'dist/a.js': '',
    'dist/a.zip': 'PK\x03\x04',
  });
  expect(hashif(cwd, 'audit dist --src src').stdout).toBe(
    'No leaks in 1 built file. Losing branches: 2, of which 1 without a witness that survives a minifier. 1 archive could not be looked into.\n',
  );
});

test.each(['audit dist', 'audit --src src', 'audit none --src src', 'audit src --src src'])(
  'hashif %s is a wrong call',
  (words) => {
    expect(hashif(folderOf({ 'src/a.js': '', 'dist/a.js': '' }), words).status).toBe(2);
  },
);
