import { isDeepStrictEqual } from 'node:util';
import { HashifError } from '../../compiler/core/diagnostics';
import type { PluginOptions } from './options';

// A host may be given hashif twice: by a preset, or by a Vitest project that extends the root's configuration. The first
// to see a file removes its branches, and the wish of the second would be lost.

/** The options of one instance, with the build and the symbols that only the `others` name. Contradictions are refused. */
export function agreedOptions<Options extends PluginOptions>(own: Options, others: PluginOptions[]): Options {
  return others.filter((other) => canMeet(own, other)).reduce<Options>(agree, own);
}

/** Two that each have files of their own, or that read different directives, are meant to differ. */
function canMeet(a: PluginOptions, b: PluginOptions): boolean {
  return isDeepStrictEqual(a.prefixes, b.prefixes) && !(hasOwnFiles(a) && hasOwnFiles(b));
}

function hasOwnFiles({ include, exclude }: PluginOptions): boolean {
  return include !== undefined || exclude !== undefined;
}

function agree<Options extends PluginOptions>(own: Options, other: PluginOptions): Options {
  const { build = other.build, symbols = {} } = own;
  if (other.build !== undefined && build !== other.build) refuse(`the builds \`${build}\` and \`${other.build}\``);
  for (const [name, value] of Object.entries(other.symbols ?? {})) {
    if (Object.hasOwn(symbols, name) && typeof value !== 'function' && !isDeepStrictEqual(symbols[name], value))
      refuse(`different values of \`${name}\``);
  }
  // What the other wants for some files, or from another configuration, cannot become the rule for all.
  if (hasOwnFiles(other) || other.config !== own.config) {
    if (build !== own.build) refuse(`the build \`${build}\` and the default one`);
    return own;
  }
  return { ...own, build, symbols: other.symbols ? { ...other.symbols, ...symbols } : own.symbols };
}

function refuse(wishes: string): never {
  throw new HashifError(
    'invalid-option',
    `hashif is listed twice, for ${wishes}, and a file can be built only one way. List it once, or give each its own \`include\`.`,
  );
}
