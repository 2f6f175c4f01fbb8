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

export function unknownGlobal(name: string): string | undefined {
  const isGlobal =
    /^(?:window|document|navigator|location)$/.test(name) || (name !== 'process' && Object.hasOwn(globalThis, name));
  return isGlobal
    ? `A condition cannot see \`${name}\`, so it counts as undefined. Compute the value in your configuration, and pass it in \`symbols\`.`
    : undefined;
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
