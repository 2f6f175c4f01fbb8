import { parseExpression } from '@babel/parser';
import fc from 'fast-check';
import { check, preprocess } from '../src/api';
import { parseSimple } from '../src/compiler/conditions/simple';
import { transform } from './support/babel';
import { runs } from './support/fuzz';

const soup = (parts, maxLength) =>
  fc
    .array(
      fc.oneof(
        { weight: 15, arbitrary: fc.constantFrom(...parts) },
        { weight: 1, arbitrary: fc.string({ unit: 'binary', maxLength: 3 }) },
      ),
      { maxLength, size: 'max' },
    )
    .map((chosen) => chosen.join(''));

const OPERANDS = [
  'A',
  'S',
  'LIST',
  'f',
  'A-B',
  '1',
  '2n',
  "'a'",
  '/a+/g',
  '`${A}`',
  'Math',
  'JSON',
  'Object',
  'process',
  'defined',
  'null',
  'x',
];
const expression = soup(
  [
    ...OPERANDS,
    ...'( ) [ ] { } , . ... ? : => = == ! && || ?? + - ** / \' " ` .length .map .repeat .replace .env .keys .parse ?.'.split(
      ' ',
    ),
    'typeof ',
    ' in ',
  ],
  9,
);

const WORDS = [
  '#if A',
  '#if !A',
  '#else',
  '#elif B',
  '#endif',
  '#debug',
  '#echo S',
  '#exec S',
  '#code a',
  '#for x of LIST',
  '#endfor',
  '#ignore',
  '#define A',
  '[T/]',
  '[T]',
  '[/T]',
  '# a',
  '#- a',
  '#+',
  '#if A **',
  '#if A !>',
  'dev:start',
  'dev:end',
];
const WRAPS = [
  (words) => `\n// ${words}\n`,
  (words) => `/* ${words} */`,
  (words) => `{/* ${words} */}`,
  (words) => `<!-- ${words} -->`,
  (words) => `\n# ${words}\n`,
];
const SYNTAX =
  '\n \r \\ \' " ` ${ { } ( ) [ ] < > </ /> / /* */ // <!-- --> # , ; : | = a if(a) else <p> </p> <script> </script> <style> </style> """ ``` <<E {{ }} url( --- <pre> </pre> :a=" $( - > <! <![CDATA[ r#" import'.split(
    ' ',
  );
const noise = soup(
  [
    ...SYNTAX,
    ' ',
    '\uFEFF',
    ...WORDS.flatMap((words) => WRAPS.map((wrap) => wrap(words))).filter((_, index) => index % 2 === 0),
  ],
  8,
);
const code = soup(
  [
    'a;',
    'f(1,',
    '2)',
    '[',
    ']',
    '{',
    '}',
    ',',
    '\n',
    'if (a)',
    'x = <p>',
    '</p>',
    '<b/>',
    'text',
    '\n// #debug\n',
    '/* #debug */',
    '{/* #debug */}',
  ],
  5,
);
/** Noise alone seldom pairs, so most texts are built around a block. */
const text = fc.oneof(
  noise,
  fc
    .tuple(fc.constantFrom(...WRAPS), fc.array(fc.oneof(noise, code, code), { minLength: 4, maxLength: 4 }))
    .map(([wrap, [a, b, c, d]]) => a + wrap('#if A') + b + wrap('#else') + c + wrap('#endif') + d),
);

const options = {
  symbols: { A: false, S: 'a', LIST: [1, 2], f: (x) => x },
  directives: { debug: false },
  tags: { T: false },
  markers: [{ start: 'dev:start', end: 'dev:end', when: 'A' }],
  templates: true,
  onDiagnostic() {},
};
const extension = fc.constantFrom(
  ...`js ts tsx json html xml vue nvue svelte astro axml md mdx css scss java c cs kt rs swift groovy dart py coffee yaml toml sh txt tpl psol`.split(
    ' ',
  ),
);

/** Returns whether there was a result. */
function expectResultOrLocatedError(action) {
  try {
    expect(action()).toBeDefined();
    return true;
  } catch (error) {
    if (error.code !== 'BABEL_PARSE_ERROR' && error.name !== 'HashifError') throw error;
    expect(error.loc).toMatchObject({ line: expect.any(Number), column: expect.any(Number) });
    expect(error.message).not.toMatch(/Cannot read properties|is not a function|is not iterable/);
    return false;
  }
}

/**
 * A located error is a right answer to any input, so each test also has a floor: the share of its inputs for which
 * `attempt` must return true. It is about half of what they reach, which leaves room for other seeds.
 */
function fuzz(inputs, attempt, { times, floor }) {
  const parameters = runs(times);
  let accepted = 0;
  const holds = (...values) => {
    if (attempt(...values)) accepted++;
  };
  fc.assert(fc.property(...inputs, holds), parameters);
  expect(accepted / parameters.numRuns).toBeGreaterThan(floor);
}

/** Only such texts count towards a floor, since one without directives is accepted unread. */
const hasBlock = (source) => source.includes('#if A') && source.includes('#endif');
const anyOutput = fc.constantFrom('strip', 'blank', 'toggle');

test('any condition gives a result or a located error', () => {
  const attempt = (words, name) => {
    const source = `// #${name} ${words}\n${name.startsWith('if') ? '// #endif' : ''}`;
    check(source, options);
    try {
      return preprocess(source, options).code !== source;
    } catch (error) {
      expect(error).toMatchObject({ name: 'HashifError', loc: { line: expect.any(Number) } });
      return false;
    }
  };
  fuzz([expression, fc.constantFrom('if', 'ifdef', 'echo', 'define X =')], attempt, { times: 2000, floor: 0.03 });
});

test('any text gives a result or a located error, in each language and output', () => {
  const attempt = (source, ending, output) =>
    expectResultOrLocatedError(() =>
      preprocess(source, { ...options, filename: `a.${ending}`, output, sourceMap: true }),
    ) && hasBlock(source);
  fuzz([text, extension, anyOutput], attempt, { times: 5000, floor: 0.14 });
});

test('any template gives a result or a located error', () => {
  const statement = soup(
    'if (A) |if (!A) {|} else {|} else if (S) {|}|for (var i = 0; i < 2; i++) {|for (x of LIST) {|v = 1|v += S|i++|ignore(this)|abort(|test(|(|)|{|"|`|;|,|\n|//|/*|=|-| '.split(
      '|',
    ),
    4,
  );
  const part = fc.oneof(
    statement.map((words) => `{{${words}}}`),
    fc.constantFrom('{{= S}}', '{{ if (A) { }}', '{{ } }}', '{{'),
    noise,
  );
  const attempt = (parts, output) => {
    const source = parts.join('');
    const own = { ...options, filename: 'a.psol' };
    expect(check(source, own)).toBeInstanceOf(Array);
    const isAccepted = expectResultOrLocatedError(() => preprocess(source, { ...own, output, sourceMap: true }));
    return isAccepted && source.includes('{{');
  };
  fuzz([fc.array(part, { maxLength: 5 }), anyOutput], attempt, { times: 3000, floor: 0.1 });
});

test('check never throws', () => {
  const attempt = (source, ending) => {
    const findings = check(source, { ...options, filename: `a.${ending}` });
    expect(findings).toBeInstanceOf(Array);
    return findings.every(({ severity }) => severity !== 'error') && hasBlock(source);
  };
  fuzz([text, extension], attempt, { times: 1500, floor: 0.13 });
});

test('any text gives a result or a located error through Babel', () => {
  const attempt = (source) => expectResultOrLocatedError(() => transform(source, options, 'a.jsx')) && hasBlock(source);
  // Hardly one text in a hundred is JavaScript, so some have no more than one stray part.
  const script = fc
    .tuple(fc.constantFrom(...WRAPS.slice(0, 2)), fc.oneof(noise, code))
    .map(([wrap, stray]) => `a;${wrap('#if A')}${stray}${wrap('#else')}b;${wrap('#endif')}`);
  fuzz([fc.oneof({ weight: 5, arbitrary: text }, script)], attempt, { times: 1800, floor: 0.04 });
});

test("a simple condition parses to the tree of Babel's parser, or is left to it", () => {
  const words = soup(
    `A b_1 $ this in true 0 12 01 1.5 'a' "b'" '\\' ! ! ( ( ) ) && || ?? == != === !== < <= > >= =`
      .split(' ')
      .concat(' '),
    7,
  );
  const joined = fc.array(
    fc.tuple(
      fc.constantFrom('A', '!B', '(C || D)', "'a'", '!(1)'),
      fc.constantFrom(' && ', '||', ' == ', '<', ' !== '),
    ),
    { maxLength: 4 },
  );
  const shape = (node) =>
    JSON.parse(
      JSON.stringify(node, (key, value) =>
        ['loc', 'raw', 'rawValue', 'comments', 'errors'].includes(key) || (key === 'extra' && !value?.parenthesized)
          ? undefined
          : value,
      ),
    );
  let parsed = 0;
  const holds = (text) => {
    const node = parseSimple(text);
    if (node && ++parsed) expect(shape(node)).toEqual(shape(parseExpression(text)));
  };
  fc.assert(
    fc.property(
      fc.oneof(
        words,
        joined.map((parts) => `${parts.flat().join('')}Z`),
      ),
      holds,
    ),
    runs(5000),
  );
  expect(parsed).toBeGreaterThan(1000);
});
