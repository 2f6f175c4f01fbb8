import vm from 'node:vm';
import fc from 'fast-check';
import { preprocess } from '../src/api';
import { runs } from './support/fuzz';
import { lintedProjects } from './support/linting';

// Generates programs that break many fixable rules, with directives between and within their statements. Each `@` becomes a
// number that stands nowhere else, so the order of the numbers and directives shows whether anything has moved.

const BUILDS = Object.fromEntries(
  [0, 1, 2, 3].map((n) => [`b${n}`, { symbols: { A: n % 2 === 1, B: n > 1 }, directives: { debug: n === 3 } }]),
);
const { fixed } = lintedProjects(afterAll)({ 'hashif.config.json': JSON.stringify({ builds: BUILDS }) });

const ALWAYS = ['prefer-const', 'no-var', 'no-else-return', 'no-lonely-if', 'no-useless-return', 'prefer-template'];
const MORE = ['object-shorthand', 'no-extra-boolean-cast', 'no-extra-semi', 'dot-notation', 'operator-assignment'];
const LAYOUT = ['no-trailing-spaces', 'no-multi-spaces', 'brace-style', 'no-extra-parens', 'no-multiple-empty-lines'];
const CHOICES = {
  semi: ['always', 'never'],
  curly: ['all', 'multi', 'multi-or-nest'],
  'one-var': ['never', 'consecutive'],
  'comma-dangle': ['never', 'always-multiline', 'always'],
  'comma-style': ['first', 'last'],
  'arrow-body-style': ['as-needed', 'always'],
  'array-bracket-newline': ['never', 'always'],
  'array-element-newline': ['never', 'always'],
  'operator-linebreak': ['before', 'after', 'none'],
  'nonblock-statement-body-position': ['beside', 'below'],
  indent: [2, 'tab'],
};
const rules = fc
  .record(
    Object.fromEntries(
      Object.entries(CHOICES).map(([rule, all]) => [rule, fc.constantFrom(...all).map((each) => [2, each])]),
    ),
  )
  .map((chosen) => ({ ...Object.fromEntries([...ALWAYS, ...MORE, ...LAYOUT].map((rule) => [rule, 2])), ...chosen }));

const style = fc.constantFrom(
  (words) => `\n// ${words}\n`,
  (words) => `\n  /// ${words}\n`,
  (words) => ` /* ${words} */ `,
);
const blockOf = (piece) =>
  fc
    .tuple(style, fc.constantFrom('A', '!A', 'B', 'A && !B'), piece, fc.option(piece))
    .map(
      ([write, test, then, other]) =>
        write(`#if ${test}`) + then + (other === null ? '' : write('#else') + other) + write('#endif'),
    );
const maybeGated = (piece) => fc.oneof(piece, piece, blockOf(piece));
const from = (write, ...pieces) => fc.tuple(...pieces).map((parts) => write(...parts));
const several = (piece, joint) => fc.array(piece, { minLength: 1, maxLength: 3 }).map((all) => all.join(joint));

const { body } = fc.letrec((tie) => ({
  body: several(maybeGated(tie('statement')), '\n'),
  simple: fc.constantFrom(
    'log(@);',
    'log((@),  x);',
    "log('a' + @ + x);",
    'x = x + @;',
    "log(o['p'], @);;",
    'log({ x: x }, @);',
  ),
  statement: fc.oneof(
    { maxDepth: 3 },
    tie('simple'),
    from((each) => `\n// #debug\n${each}\n`, fc.oneof(tie('simple'), fc.constant('var a@ = log(@), b@ = log(@);'))),
    from((items) => `log([${items}]);`, several(maybeGated(fc.constant('@,')), '\n')),
    from((terms) => `log('s' +\n${terms} @);`, several(maybeGated(fc.constant('@ +')), '\n')),
    from((change) => `{ let y = @;\n${change}\nlog(y); }`, maybeGated(fc.constantFrom('y = @;', 'log(y, @);'))),
    from((second) => `{ var c@ = log(@);\n${second} }`, maybeGated(fc.constant('var d@ = log(@);'))),
    from((then, other) => `if (!!(x++ % 2)) {\n${then}\n} else {\n${other}\n}`, tie('body'), tie('body')),
    from((first) => `log((() => {\n${first}\nreturn @; })());`, blockOf(fc.constantFrom('return @;', 'log(@);'))),
    from(
      (then, rest) => `(() => { if (x++ % 2) { ${then} } else { log(@); }\n${rest} })();`,
      maybeGated(fc.constant('return @;')),
      tie('body'),
    ),
    from((rest) => `(() => { log(@); return;\n${rest} })();`, blockOf(fc.constant('log(@);'))),
  ),
}));
const program = body.map((text) => {
  let number = 1000;
  return `let x = 0;\nconst o = { p: 1 };\n${text.replaceAll('@', () => number++)}\nlog(x, o);\n`;
});

function printedBy(text, options) {
  const printed = [];
  vm.runInNewContext(preprocess(text, { filename: 'a.js', onDiagnostic() {}, ...options }).code, {
    log: (...values) => void printed.push(JSON.stringify(values)),
  });
  return printed;
}

const landmarksOf = (text) => text.match(/\/[/*]+ #\w+[^*\n]*|\d{4}/g).map((each) => each.trim());

test('after --fix each build prints the same, and no directive has moved', () => {
  let changed = 0;
  const holds = (before, chosen) => {
    const after = fixed(before, chosen);
    changed += Number(after !== before);
    const factsOf = (text) => ({
      before,
      after,
      landmarks: landmarksOf(text),
      printed: Object.values(BUILDS).map((options) => printedBy(text, options)),
    });
    expect(factsOf(after)).toEqual(factsOf(before));
  };
  fc.assert(fc.property(program, rules, holds), runs(80));
  expect(changed).toBeGreaterThan(60);
});
