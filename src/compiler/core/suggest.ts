/** The number of edits between two words. A swap of neighbours counts as one. */
function distance(word: string, other: string): number {
  // Each row holds the distances between some first letters of `other` and every beginning of `word`.
  let twoAbove: number[] = [];
  let above = Array.from({ length: word.length + 1 }, (_, index) => index);
  for (let line = 1; line <= other.length; line++) {
    const row = [line];
    for (let at = 1; at <= word.length; at++) {
      const isSwap = at > 1 && other[line - 1] === word[at - 2] && other[line - 2] === word[at - 1];
      const replaced = above[at - 1]! + (other[line - 1] === word[at - 1] ? 0 : 1);
      row[at] = Math.min(above[at]! + 1, row[at - 1]! + 1, replaced, isSwap ? twoAbove[at - 2]! + 1 : Infinity);
    }
    [twoAbove, above] = [above, row];
  }
  return above[word.length]!;
}

/** The candidate closest to `word`, if one is close enough to be what was meant. */
export function nearest(
  word: string,
  candidates: Iterable<string>,
  most = Math.ceil(word.length / 3),
): string | undefined {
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
