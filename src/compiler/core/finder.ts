import { matchAt, matchEnd } from './search';

/** Searches for a pattern. Where all its matches begin with one character, `indexOf` leads the way, many times faster. */
export class Finder {
  private readonly pattern: RegExp;
  private readonly lead: string | undefined;

  /** Each match begins as one of `starts` does. Case does not count. */
  constructor(
    readonly source: string,
    starts: readonly string[],
  ) {
    const [lead, ...others] = new Set(starts.map((start) => start[0]!));
    this.lead = others.length === 0 && lead?.toLowerCase() === lead?.toUpperCase() ? lead : undefined;
    this.pattern = new RegExp(source, this.lead === undefined ? 'gi' : 'yi');
  }

  find(text: string, from = 0): RegExpExecArray | null {
    const { lead, pattern } = this;
    if (lead === undefined) return matchAt(pattern, text, from);
    for (let index = text.indexOf(lead, from); index >= 0; index = text.indexOf(lead, index + 1)) {
      const match = matchAt(pattern, text, index);
      if (match) return match;
    }
    return null;
  }

  /** An offset behind which no match begins. */
  horizonIn(text: string): number {
    const { lead, pattern } = this;
    if (lead === undefined) return text.length;
    let last = -1;
    for (let index = text.indexOf(lead); index >= 0; index = text.indexOf(lead, index + 1))
      if (matchEnd(pattern, text, index) > index) last = index;
    return last;
  }

  test(text: string): boolean {
    return this.find(text) !== null;
  }
}
