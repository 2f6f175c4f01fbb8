import { execFileSync } from 'node:child_process';
import { preprocess } from '../src/api';
import { errorOf } from './support/babel';
import { built } from './support/built';

// `#echo` writes a value only where it stays data, and refuses the places where it would be run.

describe('a value in a shell script', () => {
  const script = (text) =>
    preprocess(text.replace('@', '# #echo V'), { filename: 'a.sh', symbols: { V: 'echo ran' } }).code;

  test.each([
    'M= @\necho "$M"',
    'export M= @\necho "$M"',
    'M=(\n@\n)\necho "${M[0]}"',
    'X=1 echo \\\n@',
    'true && echo 2>&1 @',
    'exec env A=1 echo @',
    "# don't \\\necho @",
  ])('is data in %j', (text) =>
    expect(execFileSync('bash', ['-c', script(text)], { encoding: 'utf8' })).toBe('echo ran\n'),
  );

  test.each([
    '@',
    'a; @',
    'a | @',
    'X=1 @',
    'X="a b" @',
    'if @',
    'a=$( @',
    '>log @',
    'eval @',
    'sudo -u me @',
    'bash -c @',
    'a &&\n@',
    'eval M= @',
    ...['echo a \\\n# b \\\n@', '>&2 @', 'time -p @', '$SUDO @', '"eval" @', '\\eval @', 'flock a @', 'bash -c A= @'],
    ...['declare -a N= @', '[[ 1 -eq @', 'test -v @', 'node -e @', 'find . -exec @'],
  ])('is refused in %j', (text) => expect(errorOf(() => script(text)).code).toBe('bad-value'));
});

test('a value in String.raw is written only if it needs no escape', () => {
  const source = 'x = String.raw`${a}/* #echo V */`;';
  expect(built('a.js', source, { symbols: { V: 'b' } })).toEqual(['x = String.raw`${a}b`;']);
  expect(errorOf(() => built('a.js', source, { symbols: { V: 'a\\b' } })).code).toBe('bad-value');
});

test.each([
  ['a.kt', '"${f(@)}"', '"${f()} @"'],
  ['a.kt', '"Price: $@"', '"Price: \\$@"'],
  ['a.swift', '"\\(f(@))"', '"\\(f()) @"'],
  ['a.cs', '$"{f(@)}"', '$"{f()} @"'],
  ['a.yml', 'a: Hello, @', 'a: [Hello, @'],
  ['a.yml', 'a: {b: Hello\n  @', 'a: {b: [c],\n  d:\n  @'],
  ['a.sh', 'bash @', 'bash deploy.sh @'],
  ['a.sh', 'sh -c @', 'grep -c @'],
])('%s: a value is refused in %j, and written in %j', (filename, refused, written) => {
  const comment = /\.(?:yml|sh)$/.test(filename) ? '# #echo V' : '/* #echo V */';
  const build = (text) => built(filename, text.replace('@', comment), { symbols: { V: 'word' } })[0];
  expect(errorOf(() => build(refused)).code).toBe('bad-value');
  expect(build(written)).toContain('word');
});
