import { existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { decode } from '../files/encoding';

/** Later ones win. */
export function envFilesOf(folder: string, mode: string): string[] {
  return ['.env', '.env.local', `.env.${mode}`, `.env.${mode}.local`].map((name) => join(folder, name));
}

/** The variables of `.env` files, with their `${references}` expanded as Vite does it. The real environment wins. */
export function readEnvFiles(paths: string[]): Record<string, string | undefined> {
  const { parse } = require('dotenv') as typeof import('dotenv');
  const { expand } = require('dotenv-expand') as typeof import('dotenv-expand');
  const texts = paths
    .filter((path) => existsSync(path) && statSync(path).isFile())
    .map((path) => decode(readFileSync(path), path)?.source.text ?? '');
  const parsed = Object.assign({}, ...texts.map((text) => parse(text))) as Record<string, string>;
  expand({ parsed, processEnv: { ...process.env } as Record<string, string> });
  return { ...parsed, ...process.env };
}
