import { readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { HashifError } from '../../compiler/core/diagnostics';
import { environmentSymbols } from '../../compiler/core/environment';
import type { Settings } from '../../compiler/core/options';
import { findUpward } from '../files/paths';

// In a copy of `hashif run` the directives are applied already, so a plugin or a command that runs there cannot give
// another edition. A file above the copy tells it so. A variable would not do: task runners such as Turborepo drop them.

export const COPY_MARKER = 'hashif-copy.json';

export interface CopyMarker {
  build?: string | undefined;
  /** The configuration that the copy was made with, as a path in the copy. */
  config?: string | undefined;
  /** The symbols that were true, or had a value that counts as true. */
  trueSymbols: string[];
  /** A folder that holds the project, and the one that stands for it in the copy. */
  base: string;
  top: string;
}

/** The marker of the copy that a folder lies in, unless another configuration than the copy's is in force there. */
export function copyAround(folder: string, config: string | undefined): CopyMarker | undefined {
  const path = findUpward(folder, COPY_MARKER);
  const marker = path === undefined ? undefined : (JSON.parse(readFileSync(path, 'utf8')) as CopyMarker);
  return config === undefined || config === marker?.config ? marker : undefined;
}

/** The project's own file, for a path that lies in a copy. */
export function originalOf(path: string): string | undefined {
  const copy = copyAround(dirname(path), undefined);
  return copy?.top && join(copy.base, relative(copy.top, path));
}

/** The symbols that count as true, be they given or taken from the environment. */
export function trueSymbolsIn({ env, symbols }: Settings): string[] {
  return trueSymbolsOf({ ...environmentSymbols(env), ...symbols });
}

function trueSymbolsOf(symbols: Record<string, unknown>): string[] {
  const { isTrue } =
    require('../../compiler/conditions/builtins') as typeof import('../../compiler/conditions/builtins');
  return Object.keys(symbols).filter((name) => isTrue(symbols[name]));
}

/** Refuses a wish for another edition than the copy has, which would otherwise be passed over in silence. */
export function assertSameEdition(
  copy: CopyMarker,
  build: string | undefined,
  symbols: Record<string, unknown> = {},
): void {
  const refuse = (wish: string, remedy: string): never => {
    const edition = copy.build === undefined ? '' : ` for the build \`${copy.build}\``;
    throw new HashifError(
      'invalid-option',
      `${wish}, but this runs in a copy that \`hashif run\` has made${edition}, where the directives are applied already. ${remedy}`,
    );
  };
  if (build !== undefined && build !== copy.build)
    refuse(`The build \`${build}\` is asked for`, `Use \`hashif run --build ${build}\` from the project itself.`);
  const wanted = trueSymbolsOf(symbols);
  const other = Object.keys(symbols).find((name) => wanted.includes(name) !== copy.trueSymbols.includes(name));
  if (other !== undefined)
    refuse(
      `The symbol \`${other}\` is given another value`,
      'Give that value to `hashif run`, in hashif.config or with `-D`.',
    );
}
