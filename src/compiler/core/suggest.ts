/** For the first letters of some text, the number of edits between them and each beginning of a word. */
export interface EditRow {
  edits: number[];
  /** The last of those letters, and the row without it. */
  letter?: string;
  before?: EditRow;
}

export function firstRow(word: string): EditRow {
  return { edits: Array.from({ length: word.length + 1 }, (_, index) => index) };
}

/** The row for one more letter. A swap of neighbours counts as one edit. */
export function nextRow(last: EditRow, letter: string, word: string): EditRow {
  const edits = [last.edits[0]! + 1];
  for (let at = 1; at <= word.length; at++) {
    const isSwap = at > 1 && letter === word[at - 2] && last.letter === word[at - 1];
    const swapped = isSwap ? last.before!.edits[at - 2]! + 1 : Infinity;
    const replaced = last.edits[at - 1]! + (letter === word[at - 1] ? 0 : 1);
    edits[at] = Math.min(last.edits[at]! + 1, edits[at - 1]! + 1, replaced, swapped);
  }
  return { edits, letter, before: last };
}

function distance(word: string, other: string): number {
  return other.split('').reduce((row, letter) => nextRow(row, letter, word), firstRow(word)).edits[word.length]!;
}

/** How many edits may part a word from what was meant. */
export function mostEditsFor(word: string): number {
  return Math.ceil(word.length / 3);
}

/** The candidate closest to `word`, if one is close enough to be what was meant. */
export function nearest(word: string, candidates: Iterable<string>, most = mostEditsFor(word)): string | undefined {
  let best: string | undefined;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - word.length) > most) continue;
    const edits = distance(word.toLowerCase(), candidate.toLowerCase());
    if (edits > most || edits >= word.length) continue;
    best = candidate;
    most = edits - 1;
  }
  return best;
}

/** A sentence to append to a message, or nothing. */
export function didYouMean(word: string, candidates: Iterable<string>): string {
  const match = nearest(word, candidates);
  return match === undefined ? '' : ` Did you mean \`${match}\`?`;
}

/**
 * The name that `word` is a slip of: in letter case, in `-` for `_`, or by a swapped, dropped or doubled letter. Names
 * that differ on purpose do so by a digit, a plural, or a letter at the edge of a short part: PRO and PROD.
 */
export function slipOf(word: string, names: Iterable<string>): string | undefined {
  const plain = (name: string): string => name.toUpperCase().replaceAll('-', '_');
  const written = plain(word);
  for (const name of names) {
    if (Math.abs(name.length - word.length) > 1) continue;
    const [short, long] = [written, plain(name)].sort((a, b) => a.length - b.length) as [string, string];
    if (short === long || isOneSlipApart(short, long)) return name;
  }
  return undefined;
}

function isOneSlipApart(short: string, long: string): boolean {
  let at = 0;
  while (short[at] === long[at]) at++;
  const [before, letter, after] = [long.slice(0, at), long[at]!, long.slice(at + 1)];
  if (/\d/.test(letter + (short.length === long.length ? after[0] : ''))) return false;
  if (short.length === long.length) return long.length > 2 && short === before + after[0] + letter + after.slice(1);
  if (long.length < 4 || short !== before + after) return false;
  const [head, tail] = [before.split('_').at(-1)!, after.split('_')[0]!];
  return (
    letter === '_' || (head !== '' && tail !== '') || ((head + tail).length > 3 && !(letter === 'S' && tail === ''))
  );
}
