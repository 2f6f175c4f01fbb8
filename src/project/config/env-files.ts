import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import util from 'node:util';
import { environmentSymbols } from '../../compiler/core/environment';
import { lazy } from '../../compiler/core/lazy';
import type { Settings } from '../../compiler/core/options';
import { isFile } from '../files/stats';

type Variables = Record<string, string | undefined>;

/** Later ones win. */
export function envFilesOf(folder: string, mode: string): string[] {
  return ['.env', '.env.local', `.env.${mode}`, `.env.${mode}.local`].map((name) => join(folder, name));
}

const texts = lazy(() => require('./texts') as typeof import('./texts'));

/** The variables of `.env` files, as dotenv reads them, with their `${references}` expanded. The real environment wins. */
export class EnvFiles {
  private readonly files: ReturnType<typeof import('./texts').readUnicode>[];
  private readonly variables: Variables;

  constructor(paths: string[]) {
    this.files = paths.filter(isFile).map(texts().readUnicode);
    const { parse } = require('dotenv') as typeof import('dotenv');
    this.variables = expanded(this.files.map(({ source }) => parse(source.text)));
  }

  /** Bytes that are not UTF-8 are refused only in a value that is asked for. */
  valueOf(name: string): string | undefined {
    const { encodingFault, REPLACEMENT_CHARACTER } = texts();
    const value = this.variables[name];
    const lossy = value?.includes(REPLACEMENT_CHARACTER) && this.files.findLast(({ isLossy }) => isLossy)?.source;
    if (!lossy) return value;
    throw encodingFault(lossy, lossy.text.indexOf(REPLACEMENT_CHARACTER, lossy.text.indexOf(`${name}=`)));
  }

  /** The variables that the option `env` makes symbols. */
  symbolsFor(env: Settings['env']): Variables {
    const names = Object.keys(environmentSymbols(env, this.variables));
    return Object.fromEntries(names.map((name) => [name, this.valueOf(name)]));
  }

  /** Those of them to which Node's own parser gives another value. Vite 8 uses that parser. */
  disputedByNode(env: Settings['env']): string[] {
    const byNode = expanded(this.files.map(({ source }) => util.parseEnv(readFileSync(source.filename, 'utf8'))));
    return Object.keys(this.symbolsFor(env)).filter((name) => byNode[name] !== this.variables[name]);
  }
}

function expanded(layers: object[]): Variables {
  const { expand } = require('dotenv-expand') as typeof import('dotenv-expand');
  const parsed = Object.assign({}, ...layers) as Record<string, string>;
  expand({ parsed, processEnv: { ...process.env } as Record<string, string> });
  // An empty `HASHIF_BUILD` chooses nothing, as one that is not set.
  return { ...parsed, ...process.env, ...(parsed.HASHIF_BUILD && { HASHIF_BUILD: parsed.HASHIF_BUILD }) };
}
