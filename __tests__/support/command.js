import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { bin } from '../../package.json';

export const BIN = path.resolve(bin.hashif);

/** Runs the command with these words, parted by spaces. */
export function hashif(cwd, words, input, env) {
  const options = { cwd, input, encoding: 'utf8', env: { ...process.env, ...env } };
  const { status, stdout, stderr } = spawnSync(process.execPath, [BIN, ...words.split(' ').filter(Boolean)], options);
  return { status, stdout, stderr };
}
