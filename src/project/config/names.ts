import { resolve } from 'node:path';
import { any } from 'empathic/find';

export const CONFIG_NAMES = ['js', 'mjs', 'cjs', 'json', 'jsonc'].map((extension) => `hashif.config.${extension}`);

/** The nearest configuration file, from a folder upward. */
export function findConfig(folder: string): string | undefined {
  return any(CONFIG_NAMES, { cwd: resolve(folder) });
}

/** Whether reading a configuration runs it. */
export function isModule(path: string): boolean {
  return /\.[cm]?[jt]s$/.test(path);
}
