import { preprocess } from '../src/api';
import { errorOf } from './support/babel';

const holds = (condition, options) =>
  preprocess(`// #if ${condition}\nyes\n// #endif\n`, { filename: 'a.js', ...options }).code !== '';
const symbols = {
  T: true,
  F: false,
  N: 2,
  S: 'text',
  NO: 'false',
  LIST: ['a', 'b'],
  cfg: { version: '1.2', has: (name) => name === 'x' },
  SET: new Set(['a']),
  'APP-PLUS': true,
  twice: (n) => n * 2,
};

test.each([
  "S = 'text' && N = 2",
  "'a=b' === 'a' + '=b' && /a=b/.test('a=b')",
  '[T && !F] && ![F]',
  '!NO && !(NO || F) && (NO ? false : true) && !Boolean(NO) && ![NO, F].some((x) => x)',
  'APP-PLUS && !MP-WEIXIN && N-1 === 1 && [3].some(x => x-1 === 2)',
  "!MISSING.deep.startsWith('x') && typeof MISSING === 'undefined' && !toString",
  "defined(F) && !defined(MISSING) && defined('APP-PLUS') && defined(cfg.version)",
  "LIST.map((x) => x.toUpperCase()).join('') === `A${'B'}` && LIST.length === 2",
  "Object.entries(cfg).some(([key]) => key === 'has') && 'version' in cfg",
  "cfg.has('x') && SET.has('a') && twice(N) === 4",
  'Math.max(...[1, N]) === parseInt("2") && JSON.stringify({ a: N }) === \'{"a":2}\'',
  '10n ** 18n > 1 && (MISSING ?? N) === 2',
  '/^(\\d+\\.)*\\d+$/.test(cfg.version) // and a comment',
])('%s holds', (condition) => {
  expect(holds(condition, { symbols })).toBe(true);
  expect(holds(`!(${condition.replace(/ \/\/.*/, '')})`, { symbols })).toBe(false);
});

test.each([
  ['N += 1', 'is not allowed'],
  ['N++', 'is not allowed'],
  ['delete cfg.version', 'is not allowed'],
  ['new Date()', 'is not allowed'],
  ['this', 'is not allowed'],
  ['(() => { for (;;); })()', 'does nothing but return'],
  ['LIST.sort()', 'cannot be called'],
  ["require('fs')", 'cannot be called'],
  ['twice.call(0, 1)', 'cannot be called'],
  ['Object.assign(cfg, {})', 'cannot be called'],
  ['S.constructor', 'cannot reach for `constructor`'],
  ["cfg[['__proto__']]", 'cannot reach for `__proto__`'],
  ['process.exit(1)', 'only `process.env.NAME`'],
  ['process.env', 'only `process.env.NAME`'],
  ['((f) => f(f))((f) => f(f))', 'failed'],
])('%s is refused', (condition, message) => {
  expect(errorOf(() => holds(condition, { symbols }))).toMatchObject({
    message: expect.stringContaining(message),
    loc: { line: 1 },
  });
});

test('strict lets a condition ask whether a symbol is there', () => {
  expect(holds("!defined(X) && typeof X.y === 'undefined'", { strict: true })).toBe(true);
  expect(() => holds('X', { strict: true })).toThrow('`X` is not defined');
});

test('the environment is read when asked for, and symbols win', () => {
  Object.assign(process.env, { HASHIF_ONE: 'env', HASHIF_TWO: 'env' });
  expect(holds("!HASHIF_ONE && process.env.HASHIF_ONE === 'env'")).toBe(true);
  expect(
    holds("HASHIF_ONE + HASHIF_TWO === 'envown' && !PATH", { env: ['HASHIF_*'], symbols: { HASHIF_TWO: 'own' } }),
  ).toBe(true);
  expect(holds('PATH', { env: true })).toBe(true);
});

test('a #define does not outlive its file', () => {
  const options = { symbols: {} };
  preprocess('// #define X', options);
  expect([holds('X', options), options.symbols]).toEqual([false, {}]);
});

test.each([
  ["!ZERO && !SHOUT && ZERO === '0'", true],
  ["NO == false && NO !== true && YES === true && SHOUT === false && NO === 'false'", true],
  ["V > '1.9.3' && V >= 1.10.0 && V < 2 && V == '1.10' && V != '1.1.0'", true],
  ["'1.10' > '1.9'", false],
  ["LIST.0.length === 1 && LIST.1 === 'b' && 1 + .5 === 1.5", true],
])('%s is %s', (condition, result) => {
  expect(holds(condition, { symbols: { ...symbols, ZERO: '0', SHOUT: 'FALSE', YES: 'true', V: '1.10.0' } })).toBe(
    result,
  );
});

test.each([
  ['ifdef X | T', true],
  ['ifdef X & T', false],
  ['ifdef T | X && X', true],
  ['ifdef T && N >= 2', true],
  ['ifndef X > 1', true],
  ['if F\n// #elifdef N', true],
  ['if F\n// #elifndef N', false],
])('#%j is %s, also under strict', (head, wins) => {
  expect(preprocess(`// #${head}\nyes\n// #endif`, { symbols, strict: true }).code).toBe(wins ? 'yes\n' : '');
});

describe('advice', () => {
  const known = {
    DEBUG: true,
    IS_BROWSER: 1,
    'MP-WEIXIN': 1,
    'APP-NVUE': 1,
    PROD: 1,
    V1: 1,
    V12: 1,
    TESTS: 1,
    OFF: false,
  };
  const advice = (head) =>
    preprocess(`// #${head}\n// #endif`, { symbols: known, onDiagnostic() {} }).diagnostics.map(
      ({ code, message }) => `${code}: ${message}`,
    );

  test.each([
    ...['debug', 'DEBGU', 'DEBG', 'DEBU', 'DEBUGG'].map((name) => [`if ${name}`, 'Did you mean `DEBUG`?']),
    ['if ISBROWSER', 'Did you mean `IS_BROWSER`?'],
    ['ifdef MP_WEIXIN', 'Did you mean `MP-WEIXIN`?'],
    ['if OS === mac', "write `'mac'`"],
    ['if X != false', 'neither true nor false'],
    ['if Date.now() > 0', 'cannot see `Date`'],
    ['if __DEV__', 'cannot see `__DEV__`, so it counts as undefined. Use `#debug`'],
    ['ifdef __DEV__', 'cannot see `__DEV__`'],
    ["if Platform.OS === 'ios'", 'make a build for each platform'],
    ["if process.env.EXPO_OS === 'ios'", 'make a build for each platform'],
    ["if typeof window !== 'undefined'", 'cannot see `window`'],
    ['if module.hot', 'cannot see `module`'],
    ['ifndef OFF', 'ifdef-false: `OFF` is false'],
  ])('#%s gets it', (head, message) => expect(advice(head)).toEqual([expect.stringContaining(message)]));

  test.each([
    ...['PRO', 'V2', 'V21', 'V', 'TEST', 'APP-VUE', "X === 'a'", 'X === undefined', 'defined(OFF)'].map(
      (test) => `if ${test}`,
    ),
    'if defined(X) && X == true',
    'if [1].some((x) => x === V1)',
  ])('#%s gets none', (head) => expect(advice(head)).toEqual([]));
});
