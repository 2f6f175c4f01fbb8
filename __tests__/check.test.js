import { check } from '../src/api';
import { lines } from './support/babel';

const findings = (source, options) =>
  check(source, { filename: 'a.tsx', ...options }).map(({ loc, message }) => `${loc.line}: ${message}`);
const under = (condition, ...body) => lines(`// #if ${condition}`, ...body, '// #endif');
const has = (text) => expect.stringContaining(text);

test.each([
  ['A', 'A is false'],
  ['A && !B', 'B is true'],
  ['A || B', 'A is false and B is false'],
  ['!defined(A)', 'A is true'],
  ["OS === 'ios' || OS = 'android'", 'OS is none of "ios", "android"'],
  ["['a'].includes(cfg.mode)", 'cfg.mode is not "a"'],
  ['V <= 3', 'V is 4'],
  ['/x/.test(UA)', '`/x/.test(UA)` is false'],
  ['APP-PLUS', 'APP-PLUS is false'],
])('a name under `#if %s` is missing when %s', (condition, cause) => {
  expect(findings(lines(under(condition, 'const k = 1;'), under('OTHER', 'f();'), 'use(k, k);'))).toEqual([
    `7: \`k\` is not declared when ${cause}. It is declared on line 2 under \`#if ${condition}\`.`,
  ]);
});

test.each([
  ['a type', lines(under('A', 'type T = 1;'), 'let a: T;'), '4: `T` is not declared when A is false'],
  [
    'a name of the other branch',
    lines('// #if A', 'let k;', '// #else', 'k;', '// #endif'),
    '4: `k` is not declared when A is false',
  ],
  [
    'a specifier',
    lines('import {', '// #if A', 'a', '// #else', 'b', '// #endif', "} from 'm';", 'a;'),
    '8: `a` is not declared when A is false',
  ],
  [
    'a one-line directive',
    lines('// #debug', "import spy from 'spy';", 'spy();'),
    '3: `spy` is not declared when #debug is off',
  ],
  ['a syntax error', lines(under('A', 'f('), '1);'), '4: Unexpected token when A is false.'],
  [
    'an import against a const',
    lines(under('A', "import s from 's';"), under('B', 'const s = 1;')),
    "5: Identifier 's' has already been declared when A is true and B is true.",
  ],
  ['an unpaired directive', '// #endif', '1: `#endif` has no open `#if`'],
  ['a condition that no build reaches', under('false', under('A &&')), '2: The condition does not parse'],
  ['a condition that assigns', under('A || (B += 1)'), '1: `B += 1` is not allowed'],
  [
    'a contradiction',
    under("OS === 'a'", under("OS === 'b'", under('C'))),
    "2: `#if OS === 'b'` can never be in a build",
  ],
  [
    'an #else with nothing left',
    lines('// #if A', '// #elif !A', '// #else', '// #endif'),
    '3: `#else` can never be in a build',
  ],
])('finds %s', (_, source, finding) => {
  expect(findings(source)).toEqual([has(finding)]);
});

test.each([
  ['a use under the same condition', lines(under('A && B', 'let k;'), under('B', under('A', 'k;')))],
  ['a configuration that #error rules out', lines(under('!A', '// #error needs A'), under('A', 'let k;'), 'k;')],
  ['code that is switched off on purpose', under('false', 'a();')],
  ['a narrow range', under('V > 1 && V < 2', 'a();')],
  ['a condition too involved to judge', under("UA.startsWith('a') && UA.endsWith('b')", 'a();')],
  ['a computed definition', lines('// #define N = M + 1', under('N > 5', 'a();'))],
  ['values that only the build knows', lines('// #for x of LIST', 'f(/* #exec NAME */);', '// #endfor')],
  ['an ambient global', lines(under('A', 'window.spy = 1;'), 'spy;')],
])('takes no offence at %s', (_, source) => {
  expect(findings(source)).toEqual([]);
});

test('given configurations are the only ones tried, and must define every symbol', () => {
  const source = lines(under('DESKTOP', 'let k;'), 'k;', under('DESKTPO'));
  const unknown = '5: No configuration defines the symbol `DESKTPO`. Did you mean `DESKTOP`?';
  expect(findings(source, { configurations: [{ DESKTOP: true }] })).toEqual([unknown]);
  expect(findings(source, { configurations: [{ DESKTOP: true, PRO: true }, { PRO: false }] })).toEqual([
    has('4: `k` is not declared when DESKTOP is not defined'),
    unknown,
  ]);
});

test('the scripts of a component share their top level', () => {
  const component = (first) =>
    lines('<script>', first, '</script><script setup>', under('A', 'let k;'), 'k;', '</script>');
  expect(findings(component(''), { filename: 'a.vue' })).toEqual([has('7: `k` is not declared')]);
  expect(findings(component('let k;'), { filename: 'a.vue' })).toEqual([]);
});

test('past 1,024 choices every pair is covered, the cause is still the true one, and it says so', () => {
  const source = (count) =>
    lines(...Array.from({ length: count }, (_, n) => under(`S${n}`, n === 3 || n === 9 ? 'const n = 1;' : 'a();')));
  const clash = "29: Identifier 'n' has already been declared when S3 is true and S9 is true.";
  expect(findings(source(10))).toEqual([clash]);
  expect(findings(lines(source(40), under('S0 && S1', '// #error not both')))).toContain(clash);
  expect(findings(source(40))).toEqual([has('cover every pair of symbols'), clash]);
});

describe('many findings in one file', () => {
  const many = (count, make) => Array.from({ length: count }, (_, n) => make(n));
  const causes = (source) => findings(source).flatMap((finding) => /when ([^.]*)\./.exec(finding)?.[1] ?? []);

  test.each([
    ['one symbol', (n) => lines(under(`A${n}`, `let k${n};`), `k${n};`), (n) => `A${n} is false`],
    [
      'a guarded use',
      (n) => lines(under(`A${n}`, `let k${n};`), under(`B${n}`, `k${n};`)),
      (n) => `A${n} is false and B${n} is true`,
    ],
    [
      'a shared symbol',
      (n) => lines(under(`A${n} || ALL`, `let k${n};`), `k${n};`),
      (n) => expect.stringMatching(`^(A${n} is false and ALL is false|ALL is false and A${n} is false)$`),
    ],
    [
      'a definition',
      (n) => lines(`// #define D${n} = !A${n}`, under(`D${n}`, `let k${n};`), `k${n};`),
      (n) => `A${n} is true`,
    ],
    ['a one-line directive', (n) => lines(`// #!a${n}`, `let k${n};`, `k${n};`), (n) => `#a${n} is off`],
    ['an idle import', (n) => lines(`import k${n} from 'm${n}';`, under(`A${n}`, `k${n}();`)), (n) => `A${n} is false`],
  ])('each gets its own cause: %s', (_, part, cause) => {
    expect(causes(lines(...many(12, part)))).toEqual(many(12, cause));
  });

  test('an #error that one experiment reaches does not spoil the others', () => {
    const parts = many(12, (n) => lines(under(`A${n}`, `let k${n};`), `k${n};`));
    expect(causes(lines(under('A0 && A5', '// #error not both'), ...parts))).toEqual(many(12, (n) => `A${n} is false`));
  });
});
