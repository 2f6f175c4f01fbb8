import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { inspect } from 'node:util';
import { environmentSymbols } from '../../compiler/core/environment';
import { VERSION } from '../../compiler/core/version';
import type { ConfigFile } from './file';
import type { Project } from './project';

/** A short text that differs whenever the facts do. A function counts by its source text. */
export function digestOf(...facts: unknown[]): string {
  const functions = functionsIn(facts);
  const text = inspect([VERSION, facts, functions], {
    depth: null,
    maxArrayLength: null,
    maxStringLength: null,
    getters: true,
  });
  return createHash('sha256').update(text).digest('hex').slice(0, 16);
}

function functionsIn(value: unknown, depth = 0): string[] {
  if (typeof value === 'function') return [String(value)];
  return typeof value === 'object' && value && depth < 5
    ? Object.values(value).flatMap((item) => functionsIn(item, depth + 1))
    : [];
}

/** Changes whenever the options could give another result, so that it can be part of a cache's key. */
export function fingerprintOf({ options, settings, root, config }: Project): string {
  return digestOf(
    { ...options, onDiagnostic: undefined },
    root.folder,
    config && textsOf(config),
    environmentSymbols(settings.env),
  );
}

/** A function among the options may depend on anything in these. */
export function textsOf({ path, imports }: ConfigFile): string[] {
  return [path, ...imports].map((file) => readFileSync(file, 'utf8'));
}
