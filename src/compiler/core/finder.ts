import { matchAt, matchEnd } from './search';

/** Searches for a pattern. Where all its matches begin with one character, `indexOf` leads the way, many times faster. */
export class Finder {
  private readonly pattern: RegExp;
  private readonly lead: string | undefined;
  /** For a text that `indexOf` cannot lead through. */
  private readonly anywhere: RegExp;

  /** Each match begins as one of `starts` does, or with one of the `rare` texts. Case does not count. */
  constructor(
    readonly source: string,
    starts: readonly string[],
    private readonly rare: readonly string[] = [],
  ) {
    const [lead, ...others] = new Set(starts.map((start) => start[0]!));
    this.lead = others.length === 0 && lead?.toLowerCase() === lead?.toUpperCase() ? lead : undefined;
    this.pattern = new RegExp(source, 'yi');
    this.anywhere = new RegExp(source, 'gi');
  }

  *findAll(text: string): Generator<RegExpExecArray> {
    const lead = this.leadIn(text);
    for (let match = this.find(text, 0, lead); match; match = this.find(text, match.index + match[0].length, lead))
      yield match;
  }

  private leadIn(text: string): string | undefined {
    return this.rare.some((start) => text.includes(start)) ? undefined : this.lead;
  }

  private find(text: string, from: number, lead: string | undefined): RegExpExecArray | null {
    const { pattern } = this;
    if (lead === undefined) return matchAt(this.anywhere, text, from);
    for (let index = text.indexOf(lead, from); index >= 0; index = text.indexOf(lead, index + 1)) {
      const match = matchAt(pattern, text, index);
      if (match) return match;
    }
    return null;
  }

  /** An offset behind which no match begins. */
  horizonIn(text: string): number {
    const { pattern } = this;
    const lead = this.leadIn(text);
    if (lead === undefined) return text.length;
    let last = -1;
    for (let index = text.indexOf(lead); index >= 0; index = text.indexOf(lead, index + 1))
      if (matchEnd(pattern, text, index) > index) last = index;
    return last;
  }

  test(text: string): boolean {
    return this.find(text, 0, this.leadIn(text)) !== null;
  }
}
