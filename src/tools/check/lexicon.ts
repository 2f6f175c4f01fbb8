import { type EditRow, firstRow, mostEditsFor, nextRow } from '../../compiler/core/suggest';

/** The names that begin with the same letters. */
interface Branch {
  next: Map<string, Branch>;
  /** The position of the first name that has no more letters. */
  position?: number;
}

/** Names in a tree of their letters, so that a suggestion need not compare a word with each of them. */
export class Lexicon {
  private readonly names: string[];
  private readonly root: Branch = { next: new Map() };

  constructor(names: Iterable<string>) {
    this.names = [...names];
    for (const [position, name] of this.names.entries()) {
      let branch = this.root;
      for (const letter of name.toLowerCase().split('')) {
        if (!branch.next.has(letter)) branch.next.set(letter, { next: new Map() });
        branch = branch.next.get(letter)!;
      }
      branch.position ??= position;
    }
  }

  /** The names that are the fewest edits away from a word, in their given order. None if all are too far to be meant. */
  nearestTo(word: string): string[] {
    for (let most = 0; most <= mostEditsFor(word); most++) {
      const positions = this.within(most, word.toLowerCase());
      if (positions.length > 0) return positions.sort((a, b) => a - b).map((position) => this.names[position]!);
    }
    return [];
  }

  private within(most: number, word: string): number[] {
    const positions: number[] = [];
    const pending: [Branch, EditRow][] = [[this.root, firstRow(word)]];
    for (let item; (item = pending.pop());) {
      const [{ next, position }, row] = item;
      if (position !== undefined && row.edits.at(-1)! <= most) positions.push(position);
      // More letters cannot bring a name back that is too far from every beginning of the word.
      if (row.edits.every((edits) => edits > most)) continue;
      for (const [letter, branch] of next) pending.push([branch, nextRow(row, letter, word)]);
    }
    return positions;
  }
}
