import fc from 'fast-check';
import { preprocess } from '../src/api';
import { lines, transform } from './support/babel';
import { runs } from './support/fuzz';
import { childrenOf, render, shownBy } from './support/jsx';

/** What a build shows, through Babel and through each output of text. All must agree. */
function shown(source, options) {
  const expected = render(transform(source, options).code);
  for (const output of ['strip', 'blank']) {
    const { code } = preprocess(source, { ...options, filename: 'a.jsx', output });
    expect({ source, output, shown: shownBy(code) }).toEqual({ source, output, shown: expected });
  }
  return expected;
}

test.each([
  [['You have {/* #if A */}', '<b>many</b>', '{/* #endif */} notes'], 'You have <b>many</b> notes'],
  [['Total {/* #if !A */}', '{1}', '{/* #else */}', '{2}', '{/* #endif */} euros'], 'Total 2 euros'],
  [['{/* #if A */}', 'Hello', '{/* #endif */}, you'], 'Hello, you'],
  [['Hello', '{/* #if !A */}<b />{/* #endif */}', 'world'], 'Hello world'],
  [['{1}', '{/* #debug */} <b />', '{2}'], '12'],
  [['Hello {/* #debug */}<b />', '{2}'], 'Hello 2'],
])('%j shows "%s"', (children, expected) => {
  const options = { symbols: { A: true }, directives: { debug: false } };
  expect(shown(lines('<p>', ...children, '</p>'), options)).toBe(`<p>${expected}</p>`);
});

test('on generated children, a directive that shares its line shows what an ordinary comment shows', () => {
  const children = childrenOf(
    fc.constantFrom('You have', ',', '<b>many</b>', '{n}'),
    fc.constantFrom('', ' ', '\n', ' \n\t'),
  );
  let compared = 0;
  for (const write of fc.sample(children, runs(250))) {
    for (const A of [true, false]) {
      const source = `<p>${write()}</p>`;
      const built = shown(source, { symbols: { A } });
      const standsAlone = /^\s*(?:\{\/\* \*\/\})+[ \t]*$/m.test(`<p>${write(A)}</p>`);
      if (standsAlone || !source.includes('#if')) continue;
      expect({ source, A, built }).toEqual({ source, A, built: shownBy(`<p>${write(A)}</p>`) });
      compared++;
    }
  }
  expect(compared).toBeGreaterThan(100);
});
