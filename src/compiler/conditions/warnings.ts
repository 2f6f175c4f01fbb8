import type { Node } from '@babel/types';
import { didYouMean, slipOf } from '../core/suggest';

// What to tell of a condition that is allowed, but may not mean what its writer meant.

export function likelySlip(name: string, known: Iterable<string>): string | undefined {
  const meant = slipOf(name, known);
  return meant && `The symbol \`${name}\` is not defined, so it counts as undefined. Did you mean \`${meant}\`?`;
}

export function unknownOperand(name: string, other: Node, otherText: string): string {
  const advice =
    other.type === 'Identifier'
      ? `If it is meant as text, write \`'${name}'\`; if it is a symbol, add it to \`symbols\`.`
      : `Undefined equals neither true nor false: write \`${name}\` or \`!${name}\`, or add it to \`symbols\`.`;
  return `\`${name}\` is not defined, but is compared with \`${otherText}\`. ${advice}`;
}

const PASS_IT = 'Compute the value in your configuration, and pass it in `symbols`.';
const BY_PLATFORM = 'Test it with a plain `if`, or make a build for each platform, with a symbol such as `IOS`.';

/** Names that exist only when the program runs, or in its bundler. Each has what to write instead. */
const OUT_OF_SIGHT = new Map([
  ['__DEV__', 'Use `#debug` or a plain `if (__DEV__)`, or give it a value in `symbols`.'],
  ['Platform', BY_PLATFORM],
  ['process.env.EXPO_OS', BY_PLATFORM],
  ...['window', 'document', 'navigator', 'location', 'globalThis'].map((name): [string, string] => [name, PASS_IT]),
]);

/** For a name that is no symbol. Any global counts if it `hasMember`, since `#if crypto` alone may well mean a symbol. */
export function outOfSight(name: string, { hasMember = false } = {}): string | undefined {
  const isGlobal = hasMember && name !== 'process' && (name === 'module' || Object.hasOwn(globalThis, name));
  const advice = OUT_OF_SIGHT.get(name) ?? (isGlobal ? PASS_IT : undefined);
  return advice && `A condition cannot see \`${name}\`, so it counts as undefined. ${advice}`;
}

export function askedWhileFalse(name: string): string {
  return `\`${name}\` is false, but that counts as defined. Test its value with \`#if\`, or leave it undefined.`;
}

export function inNoBuild(name: string, known: string[]): string {
  return `No build defines the symbol \`${name}\`, so \`#if ${name}\` is false in all of them.${didYouMean(name, known)} Give it a value in \`symbols\` or, if this file is not yours, name the file in \`exclude\`.`;
}

export function noVersion(text: string): string {
  return `${JSON.stringify(text)} is no version, so it is compared with one as text. Give it the form \`1.2.3\`.`;
}
