import * as visitor from '../../src/compiler/5-visitor/prune';
import * as fallback from '../../src/hosts/babel/fallback';

/** What the plugin has last turned to during `action`: `visitor`, `fallback`, or `neither` if it has stopped before both. */
export function routeOf(action) {
  const spies = { fallback: jest.spyOn(fallback, 'compileAsText'), visitor: jest.spyOn(visitor, 'prune') };
  try {
    action();
  } catch (error) {
    if (error.name !== 'HashifError') throw error;
  }
  const route = Object.keys(spies).find((name) => spies[name].mock.calls.length > 0);
  for (const spy of Object.values(spies)) spy.mockRestore();
  return route ?? 'neither';
}
