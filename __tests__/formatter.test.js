/* global requireHost */
import fc from 'fast-check';
import { lines, transform } from './support/babel';
import { runs } from './support/fuzz';
import { childrenOf, render, shownBy } from './support/jsx';

// What docs/hosts.md says of formatters.

const format = (source, options) => requireHost('prettier').format(source, { parser: 'babel', ...options });
const block = (...body) => lines('// #if A', ...body, '// #endif');
const buildOf = (source, A = false) => transform(source, { symbols: { A }, directives: { debug: A } });
const widths = fc.constantFrom(20, 40, 80);

describe('what cannot be seen after formatting', () => {
  test.each([
    ['a directive behind a brace', lines('if (a) { // #debug', 'b();', 'c();', '}')],
    ['#debug on two statements of one line', lines('// #debug', 'a(); b();')],
    ['#debug on a line with JSX children', lines('<p>', '<i /><b />{/* #debug */}', '<u />', '</p>;')],
    ['#debug above JSX text', lines('<p>', '{/* #debug */}', 'one', 'two', '</p>;')],
    ['#debug above a JSX child behind a space', lines('<p>', "Hi{' '}", '{/* #debug */}', '<b />', '</p>;')],
    ['#debug in an array of numbers', lines('[1,', '// #debug', '2,', '3];')],
    ['#debug in a chain without calls', lines('a.b', '// #debug', '.c', '.d;')],
    ['a gated operator and operand', lines('x = a', block('+ b'), '- c;')],
    ['a block between texts that touch', lines('<p>', 'Hello{/* #if A */}<b>you</b>{/* #endif */}world', '</p>;')],
  ])('%s builds another program', async (_, source) => {
    expect(buildOf(await format(source, { printWidth: 20 })).code).not.toBe(buildOf(source).code);
  });
});

describe('what the user is told of after formatting', () => {
  test.each([
    ['a gated catch', lines('try { a(); }', block('catch (e) { b(); }'), 'finally { c(); }'), 'captured'],
    [
      'a wrapped chain',
      'tracer.use(first).use(second).listen(3000, onReady).on(someEvent, theHandlerOfIt); // #debug',
      'captured',
    ],
    ['// directives around JSX text', lines('<p>', 'a', block('b'), '</p>;'), 'skipped'],
  ])('%s', async (_, source, code) => {
    const codesOf = (text) => buildOf(text).metadata.hashif.diagnostics.map((each) => each.code);
    expect([codesOf(source), codesOf(await format(source))]).toEqual([[], [code]]);
  });
});

describe('each build of generated code is the same after Prettier, or the user is told', () => {
  test('JSX', async () => {
    // As the table asks, text has a space on the line of each directive beside it, or is written in braces.
    const leaf = fc.constantFrom(' You have ', ' a ', "{','}", "{' '}", '<b>many</b>', '<br />', '{n}');
    const cases = fc.sample(fc.tuple(childrenOf(leaf, fc.constantFrom('', ' ')), widths), runs(150));
    let compared = 0;
    for (const [write, printWidth] of cases) {
      const source = `<p>${write()}</p>`;
      const formatted = await format(source, { printWidth });
      // Prettier itself makes one space of two, as a browser does.
      const squeezed = (markup) => markup.replace(/ +/g, ' ');
      expect(squeezed(shownBy(formatted))).toBe(squeezed(shownBy(source)));
      for (const A of [true, false]) {
        const [before, after] = [source, formatted].map((text) => squeezed(render(buildOf(text, A).code)));
        expect({ formatted, A, shown: after }).toEqual({ formatted, A, shown: before });
      }
      compared += Number(source.includes('#if') && formatted.trim().includes('\n'));
    }
    expect(compared).toBeGreaterThan(50);
  });

  /** `undefined` if the user is told something. */
  function quietBuildOf(source, A) {
    try {
      const { code, metadata } = buildOf(source, A);
      // Without semicolons, Prettier starts a line such as `[a].b()` with one, which may be an empty statement.
      return metadata.hashif.diagnostics.length > 0 ? undefined : code.replace(/(?<=^|[;}]);/g, '');
    } catch (error) {
      if (error.name !== 'HashifError') throw error;
      return undefined;
    }
  }

  test('statements', async () => {
    const plain = fc.constantFrom(
      'report(first, second);',
      'tracer.use(first).use(second).listen(3000);',
      'total = price * count + shipping;',
      'if (ready) start(first, second);',
      'queue.push({ name, size: 1 });',
      '[first, second].forEach(report);',
    );
    const statement = fc.oneof(
      plain,
      plain.map((code) => `${code} // #debug`),
      plain.map((code) => lines('// #debug', code)),
      fc.array(plain, { minLength: 1, maxLength: 2 }).map((body) => block(...body)),
      fc.constantFrom(
        lines('f(a,', block('b,'), 'c);'),
        lines('x = { a,', block('b: 1'), '};'),
        lines('app.a()', block('.b()'), '.c();'),
        lines('app.a()', block('.b()'), ';'),
        lines('x = <p a', block('b'), '/>;'),
        lines('x = class {', block('a = 1;'), 'b() {} };'),
      ),
    );
    const sources = fc.array(statement, { minLength: 1, maxLength: 4 }).map((all) => lines(...all));
    const verdicts = [];
    for (const [source, printWidth, semi] of fc.sample(fc.tuple(sources, widths, fc.boolean()), runs(200))) {
      const formatted = await format(source, { printWidth, semi });
      for (const A of [true, false]) {
        const code = quietBuildOf(formatted, A);
        if (code !== undefined) expect({ formatted, code }).toEqual({ formatted, code: quietBuildOf(source, A) });
        verdicts.push(code === undefined);
      }
    }
    expect(verdicts.filter((isTold) => !isTold).length).toBeGreaterThan(verdicts.length * 0.75);
    expect(verdicts).toContain(true);
  });
});
