import { spawnSync } from 'node:child_process';
import { bin } from '../package.json';
import { check, preprocess } from '../src/api';
import { folders } from './support/folder';

const folderOf = folders(afterAll);
const nested = (depth) => '// #if true\n'.repeat(depth) + '// #endif\n'.repeat(depth);
const condition = (text) => `// #if ${text}\n// #endif`;
const files = (count, content) =>
  Object.fromEntries(Array.from({ length: count }, (_, n) => [`${n}.js`, n === count - 1 ? 'a();' : content(n + 1)]));
const MANY = "'x'.repeat(5000).split('')";

test.each([
  ['nesting', nested(1001), 'nesting limit of 1,000'],
  ['a long condition', condition('A || '.repeat(2000) + 'A'), '10,000 characters'],
  ['deep includes', '// #include 0.js', '64 nested includes', files(65, (n) => `// #include ${n}.js`)],
  ['a cascade of includes', '// #include 0.js', '64 MiB', files(30, (n) => `// #include ${n}.js\n`.repeat(10))],
  ['loops in loops', `// #for a of ${MANY}\n`.repeat(3) + '// #endfor\n'.repeat(3), '64 MiB'],
  ['pasted text', "// #exec 'x'.repeat(1e7)\n".repeat(7), '64 MiB'],
  ['a replaced name', `// #foreach $N in ['x'.repeat(1e7)]\n${'$N '.repeat(100)}\n// #endfor`, '64 MiB'],
  ['a repeated string', condition("'x'.repeat(1e9)"), '16 MiB'],
  ['a padded string', condition("''.padEnd(5e8)"), '16 MiB'],
  ['a doubled string', condition(`${MANY}.reduce((s) => s + s)`), 'limit'],
  ['a doubled array', condition(`${MANY}.reduce((a) => [a, a]).flat(Infinity)`), 'limit'],
  ['a replacement', condition("'x'.repeat(1e5).replaceAll('x', '$`')"), '16 MiB'],
  ['a replacing function', condition("'x'.repeat(1e5).replace(/x/g, (a, b, all) => all)"), 'limit'],
  ['a join', condition(`${MANY}.join('x'.repeat(1e6))`), '16 MiB'],
  ['a power', condition('10n ** 10n ** 9n'), '65,536 bits'],
  ['endless work', condition(`((l) => l.some(() => l.some(() => l.some(() => false))))(${MANY})`), 'work limit'],
  [
    'many large definitions',
    Array.from({ length: 400 }, (_, n) => `// #define S${n} = 'x'.repeat(6e6).toUpperCase()\n`).join(''),
    'one file defines',
  ],
  ['many costly conditions', `${condition("'x'.repeat(1e7).includes('y')")}\n`.repeat(100), 'work limit for one file'],
  ['backtracking', condition("/(a+)+$/.test('a'.repeat(50) + '!')"), 'work limit'],
])('%s is refused by name, within 256 MB', (_, source, limit, others = {}) => {
  const cwd = folderOf({ 'main.js': source, ...others });
  const command = ['--max-old-space-size=256', require.resolve(`../${bin.hashif}`), 'main.js'];
  const { status, stderr } = spawnSync(process.execPath, command, { cwd, encoding: 'utf8', timeout: 30_000 });
  expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringContaining(limit) });
});

test('the limits themselves are allowed', () => {
  const root = folderOf(files(64, (n) => `// #include ${n}.js`));
  expect(preprocess(nested(1000)).code).toBe('');
  expect(preprocess(condition('A'.repeat(10_000))).code).toBe('');
  expect(preprocess('// #include 0.js', { root }).code).toBe('a();');
});

test('check takes the longest condition', () => {
  expect(check(condition(`${'A||'.repeat(3300)}A`), { filename: 'a.js' })).toEqual([]);
});

test('check reports every fault, also where no work is left to find their causes', () => {
  const fault = (_, n) => `// #if FLAG_${n}\nconst value${n} = 1;\n// #endif\nuse(value${n});\n`;
  jest.isolateModules(() => {
    require('../src/compiler/core/limits').LIMITS.fileWork.most = 2 ** 22;
    const messages = require('../src/api')
      .check(Array.from({ length: 40 }, fault).join(''), { filename: 'a.js' })
      .filter(({ code }) => code === 'undeclared')
      .map(({ message }) => message);
    expect(messages).toHaveLength(40);
    expect(messages[0]).toContain('when FLAG_0 is false');
    expect(messages[39]).toContain('in some configurations. It is declared on line 158 under `#if FLAG_39`');
  });
});

test('check tries only so much of a long chain, and says so', () => {
  const chain = Array.from({ length: 5000 }, (_, n) => `// #${n ? 'el' : ''}if V === ${n}\nf(${n});\n`).join('');
  const [{ code, message }, ...others] = check(`${chain}// #endif`, { filename: 'a.js' });
  expect([code, others, Number(/(\d+) were tried/.exec(message)[1]) < 500]).toEqual(['sampled', [], true]);
});
