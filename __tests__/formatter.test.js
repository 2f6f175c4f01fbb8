/* global requireHost */
import { lines, transform } from './support/babel';

// The list in docs/hosts.md.

const block = (...body) => lines('// #if A', ...body, '// #endif');
const built = (source) => {
  try {
    return transform(source, { directives: { debug: false } }).code;
  } catch (error) {
    return error.code;
  }
};

test.each([
  ['a gated catch', false, lines('try { a(); }', block('catch (e) { b(); }'), 'finally { c(); }')],
  ['a gated operator and operand', false, lines('x = a', block('+ b'), '+ c;').replace('+ c', '- c')],
  ['// directives around JSX text', false, lines('<p>', 'a', block('b'), '</p>;')],
  ['#debug on two statements of one line', false, lines('// #debug', 'a(); b();')],
  ['a list', true, lines('f(a,', block('b,'), 'c);')],
  ['a chain', true, lines('a', block('.b()'), '.c();')],
  ['an attribute', true, lines('<p a', block('b'), '/>;')],
  ['a JSX child', true, lines('<p>', '{/* #if A */}', '<b />', '{/* #endif */}', '</p>;')],
])('%s builds the same once Prettier has been over it: %s', async (_, isSafe, source) => {
  const formatted = await requireHost('prettier').format(source, { parser: 'babel' });
  expect(built(formatted) === built(source)).toBe(isSafe);
});
