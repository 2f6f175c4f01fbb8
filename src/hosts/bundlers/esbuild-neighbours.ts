import { dirname, resolve } from 'node:path';
import { isRecord } from '../../compiler/core/options';
import { manifestIn, packageAround } from '../../project/files/manifests';

// esbuild gives a file to the first plugin that loads it, and then neither asks another nor applies its own rules.

interface LoadOptions {
  filter: RegExp;
  namespace?: string;
}

export interface Plugin {
  name: string;
  setup(build: { onLoad(options: LoadOptions, callback: unknown): void }): unknown;
}

/**
 * Notes which files the plugins behind ours ask for, since esbuild has no way to tell. Nothing that they do is changed.
 * Returns a function that names the first of them that would have been given a file.
 */
export function laterLoadersAmong(plugins: Plugin[], own: Plugin): (path: string) => string | undefined {
  const wishes: { name: string; filter: RegExp }[] = [];
  const later = plugins.slice(plugins.indexOf(own) + 1).filter(({ name }) => name !== own.name);
  for (const plugin of later.filter((each) => !Object.isFrozen(each))) {
    const { setup, name } = plugin;
    plugin.setup = function (build): unknown {
      plugin.setup = setup;
      const onLoad: typeof build.onLoad = (options, callback) => {
        if ((options.namespace || 'file') === 'file') wishes.push({ name, filter: options.filter });
        build.onLoad(options, callback);
      };
      return setup.call(this, { ...build, onLoad });
    };
  }
  return (path) => wishes.find(({ filter }) => path.search(filter) >= 0)?.name;
}

/** Whether the `browser` field of its package.json maps a file to `false`, so that esbuild would leave it empty. */
export function isOffInBrowsers(path: string): boolean {
  const folder = packageAround(dirname(path));
  if (!folder) return false;
  const { browser } = manifestIn(folder);
  if (!isRecord(browser)) return false;
  return Object.keys(browser).some((key) => browser[key] === false && resolve(folder, key) === path);
}
