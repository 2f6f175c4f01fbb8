import { preprocess } from '../src/api';
import { built } from './support/built';

describe('versions', () => {
  const holds = (condition, V, W) =>
    preprocess(`/* #if ${condition} */1/* #endif */`, { symbols: { V, W } }).code === '1';

  test('have the order of Semantic Versioning', () => {
    const ordered =
      '1.0.0-2 1.0.0-a 1.0.0-a.1 1.0.0-a.b 1.0.0-b.2 1.0.0-b.11 1.0.0 v1.9.0 1.10.0-rc.1 1.10.0+7 1.10.0.1'.split(' ');
    for (const [i, a] of ordered.entries())
      expect(ordered.map((b) => [holds('V < W', a, b), holds('V == W', a, b)])).toEqual(
        ordered.map((_, j) => [i < j, i === j]),
      );
  });

  test.each([
    ['V >= 1.20', '1.19.4', false],
    ['1.20 == V', '1.20.0', true],
    ['V >= 1.20', 1.3, true],
    ['V > 9.0.0-rc.2', '9.0.0-rc.10', true],
    ["V === '1.0.0+b'", '1.0.0+a', false],
    ['V == 1.0.0', 'v1.0.0+5', true],
    ['V >= v9.0.0 && V >= 9.0.0+5', '18.2.0\n', true],
  ])('%s with %j is %j', (condition, value, answer) => expect(holds(condition, value)).toBe(answer));
});

test('a text that is no version is told of where it is ordered with one', () => {
  expect(built('a.js', '/* #if V >= 9.0.0 *//* #endif */', { symbols: { V: '^8.2.0' } })).toEqual([
    '',
    'doubtful-condition',
  ]);
});
