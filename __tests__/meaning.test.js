import fc from 'fast-check';
import hashif from '../src';
import { check, preprocess } from '../src/api';
import { babel, errorOf, lines, program, transform } from './support/babel';
import { runs } from './support/fuzz';
import { FILENAME, keepsRoles, OPTIONS, parse, PLACES } from './support/places';
import { routeOf } from './support/route';

const options = { symbols: { ON: true, OFF: false }, directives: { debug: false } };
const lost = (...code) => lines('// #if OFF', ...code, '// #endif');
const captured = (diagnostics) => diagnostics.filter(({ code }) => code === 'captured');
const viaBabel = (source, filename = FILENAME) => {
  const { code, metadata } = transform(source, options, filename);
  return { code, advice: captured(metadata.hashif.diagnostics) };
};
const viaText = (source, filename = FILENAME) => {
  const { code, diagnostics } = preprocess(source, { ...options, filename, onDiagnostic() {} });
  return { code: program(code, filename), advice: captured(diagnostics) };
};
const viaCheck = (source) =>
  captured(check(source, { filename: FILENAME, configurations: [options.symbols], directives: options.directives }));

describe('with a directive at every kind of place', () => {
  const ONE_LINE = [
    ['/* #debug */ ', ''],
    ['\n// #debug\n', '\n'],
    ['\n', ' // #debug\n'],
  ];
  const BLOCKS = [
    ['/* #if OFF */ ', ' /* #endif */'],
    ['\n// #if OFF\n', '\n// #endif\n'],
  ];
  const parses = (source) => {
    try {
      return Boolean(parse(source));
    } catch {
      return false;
    }
  };
  const sourcesWith = (forms) =>
    fc
      .sample(fc.tuple(fc.nat(PLACES.length - 1), fc.constantFrom(...forms)), { ...runs(700), unbiased: true })
      .map(([index, [open, close]]) => `${PLACES[index][0]}${open}${PLACES[index][1]}${close}${PLACES[index][2]}`)
      .filter(parses);
  const ROUTES = {
    Babel: (source, all) => babel.transformSync(source, { ...OPTIONS, plugins: [[hashif, all]], ast: true }).ast,
    text: (source, all) => parse(preprocess(source, { ...all, filename: FILENAME }).code),
  };

  /** `right`, `changed` in silence, or the code of what the user is told. */
  function verdictOf(route, source) {
    const told = [];
    try {
      const built = ROUTES[route](source, { ...options, onDiagnostic: (each) => told.push(each) });
      if (keepsRoles(parse(source), built)) return 'right';
      return captured(told).length > 0 ? 'captured' : 'changed';
    } catch (error) {
      if (!error.loc) throw error;
      return error.code === 'needed-code' ? error.code : 'syntax';
    }
  }

  test.each(Object.keys(ROUTES))('a one-line directive keeps all roles or says that it cannot, through %s', (route) => {
    const results = sourcesWith(ONE_LINE).map((source) => ({ source, verdict: verdictOf(route, source) }));
    expect(results.filter(({ verdict }) => verdict === 'changed' || verdict === 'syntax')).toEqual([]);
    const count = (wanted) => results.filter(({ verdict }) => verdict === wanted).length;
    expect(count('right')).toBeGreaterThan(results.length / 2);
    expect(count('needed-code')).toBeGreaterThan(0);
  });

  test('a block that changes a role gets advice, from Babel and from check', () => {
    const results = sourcesWith(BLOCKS).map((source) => ({ source, verdict: verdictOf('Babel', source) }));
    const having = (wanted) => results.filter(({ verdict }) => verdict === wanted).map(({ source }) => source);
    expect(having('changed')).toEqual([]);
    expect(having('captured').length).toBeGreaterThan(10);
    expect(having('captured').filter((source) => viaCheck(source).length === 0)).toEqual([]);
    // Advice on the others is true only of what the judge cannot see, such as a type `T[]` that becomes the tuple `[]`.
    const advised = having('right').filter((source) => viaCheck(source).length > 0);
    expect(advised.length).toBeLessThan(having('right').length / 20);
  });
});

describe.each([
  ['Babel', viaBabel],
  ['text', viaText],
])('a one-line directive, through %s', (_, build) => {
  test.each([
    ['function g(a: A | /* #debug */ B, name) {}', 'function g(a, name) {}'],
    ['let x: [A & /* #debug */ B | C, D] = f(a, /* #debug */ b, /* #debug */ c);', 'let x = f(a);'],
    ['let a, /* #debug */ b, /* #if OFF */ c /* #endif */;', 'let a;'],
    ['x = [a, , /* #debug */ b]; y = [/* #debug */ a\n, , b];', 'x = [a, , ]; y = [, b];'],
    [lines('x = [ a', '// #debug', ', b', ', c ];'), 'x = [a, c];'],
    ["import a, { /* #debug */ b\n, c } from 'm'; a(c);", "import a, { c } from 'm'; a(c);"],
  ])('takes the separator of its own list: %s', (source, expected) => {
    expect(build(source)).toEqual({ code: program(expected, FILENAME), advice: [] });
  });

  test('takes the decorators of a parameter along', () => {
    const method = (...params) => lines('class A { m(', ...params, ') {} }');
    const built = (source) =>
      babel.transformSync(source, { ...OPTIONS, plugins: [[hashif, options]], minified: true }).code;
    for (const guarded of ['@Req() r: R, // #debug', '// #debug\n@Req() r: R,']) {
      const source = method(guarded, '@Body() b: B');
      const text = build === viaText ? preprocess(source, { ...options, filename: FILENAME }).code : source;
      expect(built(text)).toBe(built(method('@Body() b: B')));
    }
  });

  test.each([
    ['the only declarator', lines('a(); // #debug', 'const /* #debug */ b = 1;', 'c(); // #debug')],
    ['an else that would pass to another if', lines('if (a) if (b) c();', '/* #debug */ else d();', 'else e();')],
    ['a statement that keeps a string out of the prologue', lines('', 'a(); // #debug', "'use strict';")],
    ['a private name that is still used', lines('class A {', '#a; // #debug', 'b() { this.#a; } }')],
  ])('refuses %s, at that directive', (_, source) => {
    expect(errorOf(() => build(source))).toMatchObject({ code: 'needed-code', loc: { line: 2 } });
  });

  test('behind the last link of a chain removes that link, and says so', () => {
    const { code, advice } = build(lines('app', '.use(a)', '.listen(80); // #debug'));
    expect([code, advice.map(({ message }) => message)]).toEqual([
      'app.use(a);',
      [expect.stringMatching(/only the last link/)],
    ]);
    expect(build(lines('app', '.use(a) // #debug', '.listen(80);')).advice).toEqual([]);
  });

  test('says that a binding moves up, unless an array loses an item too', () => {
    const { code, advice } = build('const [/* #debug */ plan, setPlan] = useState(1);');
    expect([code, advice.length]).toEqual(['const[setPlan]=useState(1);', 1]);
    expect(advice[0].message).toContain('reads `[setPlan]`');
    expect(build('const [/* #debug */ a, b] = all([/* #if OFF */ x, /* #endif */ y]);').advice).toEqual([]);
  });
});

describe('a block', () => {
  const twoHeads = lines('// #if ON', 'f(', '// #else', 'g(', '// #endif', '1);');

  test.each([
    [lines('const trace = () =>', lost('log()'), 'start()'), '5 `const trace = () => start()`'],
    [lines('app', lost('.use(paid);'), '[1].map(f);'), '5 `app [1].map(f);`'],
    [lines('if (a) {', lost('} else {'), `b(); ${lost('c();')}`, 'd(); }'), '5 `if (a) { ⏎ b(); ⏎ d(); }`'],
    [lines('class A { static', lost('a;'), 'b; }'), '5 `class A { static b; }`'],
    [lines('if (a) {}', lost('if (b) {}'), 'else c();'), '5 `if (a) {} ⏎ else c();`'],
    [lines('app', lost('.use(paid);'), '[1].map(f); // #debug'), '5 `app [1].map(f);`'],
    [lines('x = { a', lost(': b'), '};'), '5 `x = { a };`'],
    [lines('const [', lost('plan,'), 'setPlan] = useState(1);'), '5 `[setPlan]`'],
    [lines('const a =', lost('1;'), 'b();', twoHeads), '5 `const a = b();`'],
  ])('gets one advice that shows what the code now means: %j', (source, expected) => {
    const shown = (advice) => advice.map(({ loc, message }) => `${loc.line} ${/reads (`.*?`)/.exec(message)[1]}`);
    expect([shown(viaBabel(source).advice), shown(viaCheck(source))]).toEqual([[expected], [expected]]);
  });

  test.each([
    lines('const size =', '// #if OFF', 'large', '// #else', 'small', '// #endif', `.of(${lost('a,')}`, 'b)'),
    lines('const size =', lost('large'), '// #if !OFF', 'small', '// #endif', 'start()'),
    lines('const size =', '// #if ON', 'large', '// #endif', lost('small'), '.of(a)'),
    lines('const [', '// #if OFF', 'a,', '// #else', 'b,', '// #endif', 'c] = list;'),
    lines('const [a,', lost('b'), '] = list;'),
    lines(lost('if (a) { b(); } else {'), 'c();', lost('}')),
    lines('switch (a) { case 1:', lost('case 2:'), 'b(); }'),
    lines('x = a', lost('?.b'), '.c', lost('+ d'), '+ e;'),
  ])('is quiet where roles stay or branches take turns: %j', (source) => {
    expect([viaBabel(source).advice, viaCheck(source)]).toEqual([[], []]);
  });

  test('gets advice where a decorator passes to the next member', () => {
    expect(viaCheck(lines('class A { @Input()', lost('a;'), 'b; }'))).toMatchObject([{ loc: { line: 5 } }]);
  });

  test('gets advice in the script of a page too', () => {
    const page = lines('<p>Hello</p>', '<script>', 'const a =', lost('1'), 'b()', '</script>');
    expect(captured(check(page, { filename: 'a.html' }))).toMatchObject([{ loc: { line: 7 } }]);
  });
});

describe('an annotation', () => {
  const commented = (source) => [
    transform(source, options, 'a.js', { comments: true }).code,
    preprocess(source, { ...options, filename: 'a.js' }).code,
  ];

  test.each([
    lines('/* @__PURE__ */ trace(); // #debug', 'save();'),
    lines('f(/*#__PURE__*/ /* #debug */ trace(), save());'),
    lines('/** Traces. @__NO_SIDE_EFFECTS__ */', '// #debug', 'function trace() {}', 'function save() {}'),
    lines('// istanbul ignore next', lost('trace();'), 'save();'),
    lines(lost('a();'), '/* v8 ignore next -- @preserve */', lost('trace();'), 'save();'),
  ])('goes with its node: %j', (source) => {
    for (const code of commented(source)) expect(code).toMatch(/^(?![^]*(?:__|ignore|trace))[^]*save/);
  });

  test.each([
    lines('/* @__PURE__ */', '// #if OFF', 'a();', '// #else', 'b();', '// #endif'),
    lines(lost('a();'), '/* @__PURE__ */ b();'),
    lines('/* c8 ignore start */', lost('a();'), 'b();'),
  ])('stays where it speaks of code that stays: %j', (source) => {
    for (const code of commented(source)) expect(code).toMatch(/(?:__PURE__|ignore start)[^]*b\(\)/);
  });

  test('is hidden by a toggle, and comes back', () => {
    const source = lines('/* @__PURE__ */ trace(); // #debug', 'save();');
    const toggle = (text, debug) =>
      preprocess(text, { filename: 'a.js', output: 'toggle', directives: { debug } }).code;
    expect(toggle(source, false)).not.toContain('/* @__PURE__ */');
    expect(toggle(toggle(source, false), true)).toBe(source);
  });
});

describe('a name that is declared twice', () => {
  const either = (first, second = first) => lines('// #if A', first, '// #else', second, '// #endif');
  const parseWith = (source, A) =>
    babel.parseSync(source, { configFile: false, plugins: [[hashif, { symbols: { A }, onDiagnostic() {} }]] });

  test.each([
    either('const a = 1;'),
    lines("import './a';", '// The a of both.', either('export class a {}', 'export function a() {}')),
    either('export default 1;'),
    lines('const a = 0;', 'function f() {', either('let a;'), '}'),
    lines('class C {', either('constructor() {}'), '}'),
  ])('in two branches is for the visitor: %j', (source) => {
    for (const A of [true, false]) {
      expect(routeOf(() => parseWith(source, A))).toBe('visitor');
      expect(parseWith(source, A).errors).toEqual([]);
    }
  });

  test.each([
    [lines('const a = 0;', either('const a = 1;')), /'a' has already been declared/],
    [lines(either('const a = 1;'), 'let a;'), /'a' has already been declared/],
    [lines('function f(a) {', either('let a;'), '}'), /'a' has already been declared/],
    [lines("export { b as 'a' }; let b;", either('export const a = 1;')), /has already been exported/],
    [lines('export default 0;', either('export default 1;')), /Only one default export/],
    [lines(either('const a = 1;'), 'const b;'), /Missing initializer/],
    [lines(either('const a = 1;'), '/b/gg;'), /Duplicate regular expression flag/],
  ])('in one build is an error, as is any other fault: %j', (source, message) => {
    for (const A of [true, false]) expect(() => parseWith(source, A)).toThrow(message);
  });
});
