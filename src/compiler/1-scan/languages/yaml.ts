import { contentStart, endsLine, isBreak, isSpace, lineEnd, pastBreak, skipBlanks } from '../../core/lines';
import { closingQuote, matchAt, matchEnd, past } from '../../core/search';
import { commentAt, type Language, type Scan } from '../language';
import { HASH } from './delimited';

const COMMENT = new RegExp(HASH, 'y');
const INDICATOR = /[-?:](?!\S)/y;
const PROPERTY = /[!&][^\s,[\]{}]*/y;
const DOCUMENT = /^(?:---|\.\.\.)(?!\S)/my;
const BLOCK_HEADER = /[|>][-+]?(\d?)[-+]?(?!\S)/y;
const PLAIN_END = /:(?!\S)|[ \t]#|$/gm;
const CONTINUATION_END = /[ \t]#|$/gm;
const FLOW_PLAIN_END = /[,[\]{}]|:(?![^\s,[\]{}])|\s#|$/gm;

/** Follows YAML's structure as far as needed to tell where a value starts, since only there is a quote a quote. */
class YamlScanner {
  /** The indentation of the key or the dash that the present value belongs to. */
  private parent = -1;
  /** The last line ended in a plain value, which deeper lines carry on. */
  private inPlain = false;

  constructor(
    private readonly text: string,
    private index: number,
    private readonly result: Scan,
  ) {}

  scan(): void {
    while (this.index < this.text.length) this.line();
  }

  private line(): void {
    const { text, index: start } = this;
    /** The column at which the present node began. */
    let node: number | undefined;
    let header: RegExpExecArray | null = null;
    this.index = skipBlanks(text, start);
    if (this.inPlain && this.index - start > this.parent && text[this.index] !== '#' && !matchAt(DOCUMENT, text, start))
      this.index = matchAt(CONTINUATION_END, text, this.index)!.index;

    while (!endsLine(text, this.index)) {
      const index = (this.index = skipBlanks(text, this.index));
      const character = text[index]!;
      const column = index - start;
      this.inPlain = false;
      if (character === '#') {
        this.comment();
      } else if (this.skip(DOCUMENT)) {
        this.parent = -1;
      } else if (this.skip(INDICATOR)) {
        this.parent = character === ':' ? (node ?? column) : column;
        node = undefined;
      } else {
        node ??= column;
        if (this.skip(PROPERTY) || this.quoted()) continue;
        if (character === '[' || character === '{') this.flow();
        else if ((header = matchAt(BLOCK_HEADER, text, index))) this.index += header[0].length;
        else this.plain();
      }
    }
    this.index = pastBreak(text, lineEnd(text, this.index));
    if (header) this.blockScalar(Number(header[1]));
  }

  private skip(pattern: RegExp): boolean {
    const { index } = this;
    return (this.index = matchEnd(pattern, this.text, index)) > index;
  }

  private plain(): void {
    this.index = matchAt(PLAIN_END, this.text, this.index + 1)!.index;
    this.inPlain = true;
  }

  private comment(): void {
    const { text, index: start } = this;
    this.index = lineEnd(text, start);
    this.result.comments.push(
      commentAt(text, { start, end: this.index }, matchAt(COMMENT, text, start)![0], 'hash', YAML),
    );
  }

  private quoted(): boolean {
    const { text, index: start } = this;
    if (text[start] !== '"' && text[start] !== "'") return false;
    // Two apostrophes stand for one, and read as well as two strings in a row.
    const end = text[start] === '"' ? closingQuote(text, start, 'text') : past(text, "'", start + 1) - 1;
    const isClosed = end > start && text[end] === text[start];
    if (isClosed) this.result.literals.push({ start, end, kind: 'string' });
    this.index = isClosed ? end + 1 : text.length;
    return true;
  }

  private flow(): void {
    const { text } = this;
    let inPlain = false;
    for (let depth = 0; this.index < text.length;) {
      const { index } = this;
      const character = text[index]!;
      if (isSpace(text.charCodeAt(index))) {
        const line = index + 1;
        const next = isBreak(text.charCodeAt(index)) ? skipBlanks(text, line) : -1;
        // A key this far out shows that a bracket was left open, as by two branches that each open one.
        if (next >= 0 && next - line <= this.parent && /\w/.test(text[next] ?? '')) return;
        this.index++;
      } else if (character === '#') {
        this.comment();
        inPlain = false;
      } else if (
        '[]{},'.includes(character) ||
        (character === ':' && (!inPlain || matchEnd(INDICATOR, text, index) > index))
      ) {
        this.index++;
        inPlain = false;
        depth += '[{'.includes(character) ? 1 : ']}'.includes(character) ? -1 : 0;
        if (depth === 0) return;
      } else if (inPlain || !(this.skip(INDICATOR) || this.skip(PROPERTY) || this.quoted())) {
        this.index = matchAt(FLOW_PLAIN_END, text, index + 1)!.index;
        inPlain = true;
      }
    }
  }

  private blockScalar(indicator: number): void {
    const { text, index: start, parent } = this;
    let indent = indicator ? Math.max(parent, 0) + indicator : undefined;
    for (; this.index < text.length; this.index = pastBreak(text, lineEnd(text, this.index))) {
      if (endsLine(text, this.index)) continue;
      const depth = skipBlanks(text, this.index) - this.index;
      indent ??= Math.max(depth, parent + 1);
      if (depth < indent || matchAt(DOCUMENT, text, this.index)) break;
    }
    this.result.literals.push({ start, end: this.index, kind: 'string' });
  }
}

export const YAML: Language = {
  site: 'hash',
  dialect: 'yaml',
  indented: true,
  scan: (text, { start, end }, _lexer, result) =>
    new YamlScanner(text.slice(0, end), Math.max(start, contentStart(text)), result).scan(),
};
