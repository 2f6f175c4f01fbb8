import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { environmentSymbols } from '../../compiler/core/environment';
import { readConfig } from '../../project/config/file';
import { findConfig } from '../../project/config/names';
import { isRunning } from '../../project/files/processes';

// Jest and babel-loader look into their caches before Babel has called the plugin. All that we know by then is the
// working directory, so these keys hold for the configuration that is found from there.

/** Differs whenever the configuration could give another result, whichever build and mode the host then asks for. */
export function ambientKey(): string {
  const path = findConfig('.');
  if (path === undefined) return process.env.HASHIF_BUILD ?? '';
  try {
    const { options, folder } = readConfig(path);
    const layers = [options, ...Object.values(options.builds ?? {})];
    const envFiles = readdirSync(folder, { withFileTypes: true }).filter(
      (entry) => entry.name.startsWith('.env') && !entry.isDirectory(),
    );
    const texts = [path, ...envFiles.map(({ name }) => join(folder, name))].map((file) => [
      file,
      readFileSync(file, 'utf8'),
    ]);
    const referenced = texts
      .slice(1)
      .flatMap(([, text]) => Array.from(text!.matchAll(/\$\{?(\w+)/g), ([, name]) => process.env[name!]));
    const { digestOf } =
      require('../../project/config/fingerprint') as typeof import('../../project/config/fingerprint');
    return digestOf(
      options,
      texts,
      referenced,
      process.env.HASHIF_BUILD,
      layers.map(({ env = [] }) => environmentSymbols(env)),
    );
  } catch {
    // The plugin is to report it, so nothing must come from a cache.
    return String(Math.random());
  }
}

/**
 * babel-loader's key ignores what a plugin says of itself, but it throws a result away if a file that it depends on is
 * missing or changed. So results depend on a stamp of their build, and each process removes the stamps of all others
 * when it starts. While processes with different builds run side by side, there is no stamp, and nothing is reused.
 */
export class BuildStamp {
  readonly path: string;

  constructor(readonly config: string) {
    const folder = join(dirname(config), 'node_modules/.cache/hashif');
    const key = ambientKey();
    this.path = join(folder, key);
    try {
      mkdirSync(folder, { recursive: true });
      writeFileSync(join(folder, `${key}.${process.pid}`), '');
      if (!existsSync(this.path)) writeFileSync(this.path, '');
      for (const name of readdirSync(folder)) {
        const [other, pid] = name.split('.');
        const isAtWork = pid !== undefined && isRunning(Number(pid));
        if (!isAtWork && name !== key) rmSync(join(folder, name), { force: true });
        if (isAtWork && other !== key) rmSync(this.path, { force: true });
      }
    } catch {
      // Where no stamp can be written, nothing is reused.
    }
  }
}

/** The stamp of this process, if babel-loader has loaded us into a project with a configuration. */
export function stampForBabelLoader(): BuildStamp | undefined {
  const config = Object.keys(require.cache ?? {}).some((path) => path.includes('babel-loader')) && findConfig('.');
  return config ? new BuildStamp(config) : undefined;
}
