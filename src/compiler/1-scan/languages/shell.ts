import { lineEnd, pastBreak } from '../../core/lines';
import { closingQuote, escapeRegExp, matchAt } from '../../core/search';
import { commentAt, type Language, type Scan } from '../language';
import { HASH } from './delimited';

/** What is open. Quotes start afresh in each `$(`. */
interface Frame {
  kind: 'command' | 'arithmetic' | 'string' | 'parameter';
  /** Where the text of a string began, or went on after a `$(`. */
  start: number;
  /** The open `case` statements, whose patterns end in a `)` that closes nothing. */
  cases: number;
}

const EXPANSION = String.raw`\\[^]|\$?\(\(|\$[({]|\x60`;
const TOKENS: Record<Frame['kind'], RegExp> = {
  command: new RegExp(
    String.raw`${EXPANSION}|(?<![^\s;&|(\uFEFF])(?:${HASH}|case(?=\s+\S.{0,200}\sin\b)|esac\b)|\$?'|["()\r\n]|<<<|<<(-?)[ \t]*((?:\\.|'[^'\r\n]*'|"[^"\r\n]*"|[^\s;&|<>()'"\\]){1,200})`,
    'g',
  ),
  arithmetic: /[()]/g,
  string: /\\[^]|\$\(\(|\$[({]|["`]/g,
  parameter: /\\[^]|\$\(\(|\$[({]|["'`}]/g,
};

class ShellScanner {
  private readonly frames: Frame[] = [{ kind: 'command', start: 0, cases: 0 }];
  /** The here-documents that start on the next line. */
  private documents: { word: string; dropsTabs: boolean }[] = [];

  constructor(
    private readonly text: string,
    private index: number,
    private readonly result: Scan,
  ) {}

  scan(): void {
    const { text, frames } = this;
    for (let match; (match = matchAt(TOKENS[frames.at(-1)!.kind], text, this.index));) {
      const { 0: token, 1: dash, 2: word, index: start } = match;
      const frame = frames.at(-1)!;
      this.index = start + token.length;
      if (word !== undefined) this.documents.push({ word: word.replace(/\\(.)|['"]/g, '$1'), dropsTabs: dash === '-' });
      else if (token.startsWith('#')) this.comment(start, token);
      else if (token === '\r' || token === '\n') this.hereDocuments(start);
      else if (token === 'case' || token === 'esac')
        frame.cases = Math.max(0, frame.cases + (token === 'case' ? 1 : -1));
      else if (token === '"' && frame.kind === 'string') this.close(start);
      else if (token === '"') this.open('string', start);
      else if (token === '${') this.open('parameter', start);
      else if (token.endsWith('((')) [0, 1].forEach(() => this.open('arithmetic', start));
      else if (token === '(' || token === '$(')
        this.open(frame.kind === 'arithmetic' ? 'arithmetic' : 'command', start);
      else if (token === '}' || (token === ')' && frame.cases === 0)) this.close(start);
      else if (
        token === '`' ||
        token === "$'" ||
        (token === "'" && frames.at(-2)?.kind !== 'string') ||
        (token === "'" && frame.kind === 'command')
      )
        this.quoted(token);
    }
  }

  private open(kind: Frame['kind'], at: number): void {
    this.endText(at);
    this.frames.push({ kind, start: this.index, cases: 0 });
  }

  private close(at: number): void {
    this.endText(at);
    if (this.frames.length > 1) this.frames.pop();
    this.frames.at(-1)!.start = this.index;
  }

  private endText(end: number): void {
    const frame = this.frames.at(-1)!;
    if (frame.kind === 'string' && frame.start < end)
      this.result.literals.push({ start: frame.start, end, kind: 'string' });
    frame.start = end;
  }

  private quoted(opener: string): void {
    const { text, index: start } = this;
    const end = opener === "'" ? text.indexOf("'", start) : closingQuote(text, start - 1, 'text');
    const isClosed = end >= 0 && end < text.length;
    if (isClosed && this.frames.at(-1)!.kind !== 'string') this.result.literals.push({ start, end, kind: 'string' });
    this.index = isClosed ? end + 1 : text.length;
  }

  private comment(start: number, opener: string): void {
    this.index = lineEnd(this.text, start);
    this.result.comments.push(commentAt(this.text, { start, end: this.index }, opener, 'shell', SHELL));
  }

  private hereDocuments(lineBreak: number): void {
    const { text } = this;
    this.index = pastBreak(text, lineBreak);
    for (const { word, dropsTabs } of this.documents) {
      const last = matchAt(new RegExp(`^${dropsTabs ? '\\t*' : ''}${escapeRegExp(word)}$`, 'gm'), text, this.index);
      if (last) this.result.literals.push({ start: this.index, end: last.index, kind: 'here-document' });
      this.index = last ? pastBreak(text, last.index + last[0].length) : text.length;
    }
    this.documents = [];
  }
}

export const SHELL: Language = {
  site: 'shell',
  scan: (text, { start, end }, _lexer, result) => new ShellScanner(text.slice(0, end), start, result).scan(),
};
