import { nearest } from '../core/suggest';

/** `if` is left out: half of all two-letter words are one edit away from it. */
const CONDITIONALS = ['else', 'elif', 'endif', 'elseif', 'ifdef', 'ifndef'];

const HABITS = new Map([
  ['end', 'endif'],
  ['fi', 'endif'],
  ['iff', 'if'],
  ['endifdef', 'endif'],
]);

/** The conditional that the text after a prefix seems to aim at, though it is no directive. */
export function intendedConditional(text: string): { written: string; intended: string } | undefined {
  const [written, word] = /^ (else|endif)$/i.exec(text) ?? /^([a-z]{2,8})(?![\w-]|\/\W?\w+ )[^\s(]?/i.exec(text) ?? [];
  if (written === undefined || word === undefined) return undefined;
  const intended = HABITS.get(word.toLowerCase()) ?? nearest(word, CONDITIONALS, 1);
  return intended === undefined ? undefined : { written, intended };
}
