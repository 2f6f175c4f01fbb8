import { readdirSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { HashifError } from '../../compiler/core/diagnostics';
import { identityOf } from '../files/identity';
import { ancestorsOf } from '../files/paths';
import { isFile } from '../files/stats';

const EXTENSIONS = ['js', 'mjs', 'cjs', 'ts', 'mts', 'cts', 'json', 'jsonc'];
export const CONFIG_NAMES = EXTENSIONS.map((extension) => `hashif.config.${extension}`);

const LIKE_A_CONFIG = /^hashif\.config\./i;
/** What editors, patches and compilers leave beside a file. */
const BY_PRODUCT = /(?:~|\.(?:bak|old|orig|rej|sw\w|tmp|map|example|sample|d\.[cm]?ts))$/;
/** Such as `hashif.config.pro.js`, which is kept beside the usual one to be named with `--config`. */
const VARIANT = /^hashif\.config\.[^.]+\./;

/** The nearest file that is named like a configuration, from a folder upward. It may be one that `assertIsTheOne` refuses. */
export function findConfig(start: string): string | undefined {
  // The way to a folder may lead through a link, past the folders that are really above it.
  for (const folder of new Set([resolve(start), identityOf(resolve(start))].flatMap(ancestorsOf))) {
    const [name] = candidatesIn(folder);
    if (name !== undefined) return join(folder, name);
  }
  return undefined;
}

/** Refuses to pass over a file that is meant as the configuration, since all its symbols would count as undefined. */
export function assertIsTheOne(found: string): void {
  const [folder, name] = [dirname(found), basename(found)];
  if (!CONFIG_NAMES.includes(name))
    throw new HashifError(
      'invalid-option',
      `hashif cannot take ${found} as its configuration. Call it \`hashif.config\` with one of the endings ` +
        `${EXTENSIONS.map((each) => `.${each}`).join(', ')}, or name a file with \`--config\` or the option \`config\`.`,
    );
  const rival = candidatesIn(folder).find((other) => other !== name && !VARIANT.test(other));
  if (rival !== undefined)
    throw new HashifError(
      'invalid-option',
      `${folder} has both ${name} and ${rival}, and hashif reads only one. Delete the other, or name one with \`--config\` or the option \`config\`.`,
    );
}

/** The names that we read come first. */
function candidatesIn(folder: string): string[] {
  let names: string[];
  try {
    names = readdirSync(folder).filter((name) => LIKE_A_CONFIG.test(name) && !BY_PRODUCT.test(name));
  } catch {
    // One may be allowed to enter a folder, and not to list it.
    names = CONFIG_NAMES;
  }
  const ordered = new Set([...CONFIG_NAMES.filter((name) => names.includes(name)), ...names]);
  return [...ordered].filter((name) => isFile(join(folder, name)));
}

/** Whether reading a configuration runs it. */
export function isModule(path: string): boolean {
  return /\.[cm]?[jt]s$/.test(path);
}
