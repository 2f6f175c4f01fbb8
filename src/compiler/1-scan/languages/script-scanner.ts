import { lazy } from '../../core/lazy';
import { contentStart, isBreak, lineEnd } from '../../core/lines';
import type { Range } from '../../core/ranges';
import { closingQuote, matchAt, matchEnd, past } from '../../core/search';
import { expectsOperand, isWordCode, lastVisible } from '../../javascript/lookbehind';
import { directivesInBraces } from '../jsx-container';
import {
  type Comment,
  commentAt,
  type JsxTag,
  type Language,
  type Literal,
  type Quoting,
  type Recognizer,
  scriptCommentAt,
  type Site,
} from '../language';
import { directivesInQuotes, directivesInTemplate } from '../quoted';
import { unmark } from '../toggle-marks';
import { isDirective } from '../token';

export interface ScanOptions {
  language: Language;
  site: Site;
  lexer: Recognizer;
  jsx: boolean;
  /** The script stands in markup, whose comments may be directives here too. */
  embedded: boolean;
  /** Where a parser has found regular expressions and JSX elements to begin. With it, nothing is a guess. */
  operands?: ReadonlySet<number> | undefined;
  /** A list to fill with the literals. Without it they are skipped in bulk. */
  literals?: Literal[];
  horizon?: number | undefined;
  /** The script is an expression in braces, and ends at the brace that closes it. */
  braced?: boolean;
  /** Reads an element that is not JSX, as in Astro. Returns its end. */
  markup?: ((start: number) => number) | undefined;
}

/** What is open at a place. A frame never changes, so a branch can start again from where the one before it did. */
interface Frame {
  kind: 'brace' | 'template' | 'tag' | 'children';
  parent: Frame | undefined;
  tag?: JsxTag;
}

const SUBSTITUTION = String.raw`\$\{[^{}'"\x60/<]*\}`;
/** Without a `*` or `!`, a string holds no look-alike of a comment. */
const PLAIN_LITERAL = String.raw`'[^'\\\r\n*!]*'|"[^"\\\r\n*!]*"|\x60[^\x60\\$*!]*(?:${SUBSTITUTION}[^\x60\\$*!]*){0,20}\x60`;
const TEMPLATE_TEXT = new RegExp(String.raw`[^\x60\\$]*(?:(?:\\[^]|\$(?!\{)|${SUBSTITUTION})[^\x60\\$]*){0,200}`, 'y');
const TAG_START = lazy(
  () => new RegExp(String.raw`<\s{0,200}(?:([\p{ID_Start}_$][\p{ID_Continue}$.:-]*)|(?=>))`, 'uy'),
);
const TYPE_PARAMETERS = /<\s*(?:const\s+)?[\w$]+(?:\s*[,=]|\s+extends\s+[^\s=>/]|:\s)/y;
const ATTRIBUTES = /[\s\w$:.=\u0080-\uffff-]*/y;
const CLOSING_TAG = /<\s{0,200}\/([^<>]*)>/y;
const CHILD = /[{<]|^[ \t\xa0]*\/\//gm;

/** Matches as much code as holds none of `stops`. The repetition is bounded to bound the engine's own stack. */
function skipper(stops: string, skipsLiterals: boolean): RegExp {
  const plain = `[^'"\`/${stops}]*`;
  return new RegExp(skipsLiterals ? `${plain}(?:(?:${PLAIN_LITERAL})${plain}){0,200}` : plain, 'y');
}

/** For top-level and nested code, by whether they stop at `<` and whether they skip literals. */
const SKIPPERS = ['', '<'].map((angle) =>
  [false, true].map((skipsLiterals) => [skipper(angle, skipsLiterals), skipper(`${angle}{}`, skipsLiterals)] as const),
);

/**
 * Finds the comments of JavaScript, TypeScript or JSON without parsing it, and so also where the branches together are
 * no program. Where only a parser could tell a regular expression or a tag from an operator, it guesses and says so.
 */
export class ScriptScanner {
  readonly comments: Comment[] = [];
  readonly tags: JsxTag[] = [];
  sure = true;
  private readonly text: string;
  /** How far the scan has come. */
  index: number;
  private frame: Frame | undefined;
  private readonly branchPoints: { frame: Frame | undefined; token: number }[] = [];
  /** The end of the last comment, and the last character of the token before it. */
  private commentEnd = -1;
  private tokenBeforeComment = -1;
  /** The end of the last regular expression or JSX element. */
  private operandEnd = -1;
  private horizon: number;
  private noRegExpBefore = 0;
  private closedNames: Set<string> | undefined;
  private readonly topLevelCode: RegExp;
  private readonly nestedCode: RegExp;

  constructor(
    text: string,
    private readonly range: Range,
    private readonly options: ScanOptions,
  ) {
    this.text = text.slice(0, range.end);
    this.index = Math.max(range.start, contentStart(text));
    if (options.braced) this.frame = { kind: 'brace', parent: undefined };
    this.horizon = options.literals ? Infinity : (options.horizon ?? Infinity);
    const skipsLiterals = !options.literals && !options.lexer.readsTemplates;
    [this.topLevelCode, this.nestedCode] = SKIPPERS[Number(options.jsx || options.embedded)]![Number(skipsLiterals)]!;
  }

  scan(): this {
    if (this.text.startsWith('#!', this.index)) this.index = lineEnd(this.text, this.index);
    while (this.index < this.text.length && (this.frame || !(this.options.braced || this.isDone()))) {
      const kind = this.frame?.kind;
      if (kind === 'template') this.template();
      else if (kind === 'tag') this.attributes();
      else if (kind === 'children') this.children();
      else this.code();
    }
    if (this.frame) this.doubt();
    return this;
  }

  get isClosed(): boolean {
    return !this.frame;
  }

  /** Whether the scan has passed the horizon and the code that follows it, and the rest gives no cause to doubt it. */
  private isDone(): boolean {
    const { text, index, commentEnd } = this;
    if (commentEnd <= this.horizon || this.branchPoints.length > 0 || lastVisible(text, index) < commentEnd)
      return false;
    this.horizon = Infinity;
    let isInTemplate = false;
    for (let at = index; (at = text.indexOf('`', at) + 1) > 0;) isInTemplate = !isInTemplate;
    return !isInTemplate;
  }

  private code(): void {
    const { text } = this;
    const index = (this.index = matchEnd(this.frame ? this.nestedCode : this.topLevelCode, text, this.index));
    switch (text[index]) {
      case '/':
        if (!this.comment()) this.slash();
        return;
      case '"':
      case "'":
        return this.string(closingQuote(text, index), text[index]);
      case '`':
        return this.push('template');
      case '{':
        return this.push('brace');
      case '}':
        return this.pop();
      case '<':
        return this.angle();
    }
  }

  private push(kind: Frame['kind'], width = 1, tag?: JsxTag): void {
    this.frame = { kind, parent: this.frame, tag };
    this.index += width;
  }

  private pop(width = 1): void {
    this.frame = this.frame?.parent;
    this.index += width;
  }

  private doubt(): void {
    this.sure = this.options.operands !== undefined;
  }

  /** The last character of the token before `offset`, or -1. */
  private tokenBefore(offset: number): number {
    const last = lastVisible(this.text, offset);
    if (last < this.commentEnd) return this.tokenBeforeComment;
    return last < this.range.start ? -1 : last;
  }

  private commentFrom(start: number): Comment | undefined {
    return scriptCommentAt(this.text, start, this.options.site, this.options.language);
  }

  private comment(): boolean {
    const comment = this.commentFrom(this.index);
    if (comment) this.take(comment);
    return comment !== undefined;
  }

  private take(comment: Comment): void {
    this.comments.push(comment);
    this.tokenBeforeComment = this.tokenBefore(comment.start);
    this.index = this.commentEnd = comment.end;
    const spelling = this.options.lexer.tokenOf(this.text, comment)?.spelling;
    // It may govern any code below it.
    if (spelling && !spelling.role) this.horizon = Infinity;
    if (spelling?.family !== 'if') return;
    const point = this.branchPoints.at(-1);
    if (spelling.role === 'open') this.branchPoints.push({ frame: this.frame, token: this.tokenBeforeComment });
    else if (spelling.role === 'close') this.branchPoints.pop();
    else if (point) ({ frame: this.frame, token: this.tokenBeforeComment } = point);
  }

  private literal(kind: Literal['kind'], range: Range, quoting?: Quoting): void {
    const { literals, site, language, lexer } = this.options;
    if (literals && range.end > range.start) literals.push({ ...range, kind });
    if (!quoting) return;
    const directives =
      quoting === '`'
        ? directivesInTemplate(this.text, range, language, lexer)
        : directivesInQuotes(this.text, range, quoting, site, language, lexer);
    for (const comment of directives) this.comments.push(comment);
  }

  private string(close: number, quoting: Quoting): void {
    const isClosed = this.text[close] === this.text[this.index];
    if (!isClosed) this.doubt();
    this.literal('string', { start: this.index + 1, end: close }, quoting);
    this.index = close + Number(isClosed);
  }

  private template(): void {
    const { text, index: start } = this;
    for (let from = -1; from !== this.index;) this.index = matchEnd(TEMPLATE_TEXT, text, (from = this.index));
    this.literal('template', { start, end: this.index }, '`');
    if (text[this.index] === '`') this.pop();
    else if (text[this.index] === '$') this.push('brace', 2);
    else this.index = text.length;
  }

  private slash(): void {
    const { text, index } = this;
    const last = this.tokenBefore(index);
    const expected =
      this.options.operands?.has(index) ?? (last + 1 === this.operandEnd ? false : expectsOperand(text, last));
    const end = expected === false ? undefined : this.regExpEnd(index);
    if (end === undefined) {
      if (expected) this.doubt();
      this.index++;
      return;
    }
    if (expected === undefined) {
      // Where neither reading hides a quote, a brace or a comment, it does not matter which is right.
      const matters = /['"`{}<]|\/[/*]/.test(text.slice(index + 1, end + 1));
      if (matters) this.doubt();
      if (!matters || text[last] === ')') {
        this.index = matters ? index + 1 : end;
        return;
      }
    }
    this.literal('string', { start: index + 1, end: end - 1 });
    this.index = this.operandEnd = end;
  }

  private regExpEnd(start: number): number | undefined {
    const { text } = this;
    if (start < this.noRegExpBefore) return undefined;
    let inClass = false;
    let index = start + 1;
    for (; index < text.length && !isBreak(text.charCodeAt(index)); index++) {
      const character = text[index];
      if (character === '\\') index++;
      else if (character === '[' || character === ']') inClass = character === '[';
      else if (character === '/' && !inClass) return index + 1;
    }
    // Otherwise each slash of a long line might search all the rest of it.
    if (index - start > 1000) this.noRegExpBefore = index;
    return undefined;
  }

  private angle(): void {
    const { text, index, options } = this;
    if (options.embedded && text.startsWith('<!--', index)) {
      const end = Math.min(past(text, '-->', index), options.markup ? text.length : lineEnd(text, index));
      return this.take(commentAt(text, { start: index, end }, '<!--', options.site, options.language));
    }
    if (options.markup && /^<[A-Za-z>]/.test(text.slice(index, index + 2))) {
      const last = this.tokenBefore(index);
      if (last + 1 === this.operandEnd || expectsOperand(text, last))
        return void (this.index = this.operandEnd = options.markup(index));
    }
    if (options.jsx && (options.operands?.has(index) ?? this.startsElement()))
      return this.openTag({ standalone: true });
    if (options.jsx && text[index + 1] === '/' && isWordCode(text.charCodeAt(index + 2))) this.doubt();
    this.index += text[index + 1] === '<' ? 2 : 1;
  }

  private startsElement(): boolean {
    const { text, index } = this;
    const last = this.tokenBefore(index);
    const expected = expectsOperand(text, last);
    const start = expected === false ? null : matchAt(TAG_START(), text, index);
    if (!start || matchEnd(TYPE_PARAMETERS, text, index) > index) return false;
    const [{ length }, name] = start;
    const mayBeType = name !== undefined && /^>\s*\(/.test(text.slice(index + length, index + length + 40));
    if (expected && !mayBeType) return true;
    // `f(x) < y` is common, and plainly no tag.
    if (!expected && !isWordCode(text.charCodeAt(index + 1)) && name !== undefined) return false;
    this.doubt();
    this.closedNames ??= new Set(
      Array.from(text.slice(this.range.start).matchAll(/<\/([\w$.:-]+)/g), (match) => match[1]!),
    );
    return mayBeType ? this.closedNames.has(name) : text[last] === '>' || this.commentEnd > last;
  }

  private openTag({ standalone }: Pick<JsxTag, 'standalone'>): void {
    const { index: start } = this;
    const match = matchAt(TAG_START(), this.text, start);
    const tag: JsxTag = { start, end: start, kind: 'self-closing', name: match?.[1] ?? '', standalone };
    this.tags.push(tag);
    this.push('tag', match?.[0].length ?? 1, tag);
  }

  private attributes(): void {
    const { text } = this;
    const tag = this.frame!.tag!;
    const index = (this.index = matchEnd(ATTRIBUTES, text, this.index));
    const character = text[index];
    if (character === '{') {
      this.push('brace');
    } else if (character === '"' || character === "'") {
      this.string(past(text, character, index + 1) - 1, 'attribute');
    } else if (character === '>') {
      this.pop();
      this.push('children', 0, Object.assign(tag, { kind: 'open', end: this.index }));
    } else if (character === '<') {
      if (text[lastVisible(text, index)] === '=') this.openTag({ standalone: true });
      else this.typeArguments();
    } else if (!this.comment()) {
      const closes = character === '/';
      if (!closes) this.doubt();
      this.pop(closes ? past(text, '>', index) - index : 0);
      this.operandEnd = tag.end = this.index;
    }
  }

  private typeArguments(): void {
    const { text } = this;
    let depth = 0;
    do {
      if (text[this.index] === '<') depth++;
      if (text[this.index] === '>' && text[this.index - 1] !== '=') depth--;
      if (text[this.index] === '/') this.doubt();
    } while (++this.index < text.length && depth > 0);
  }

  private children(): void {
    const { text, index: start } = this;
    const end = matchEnd(CHILD, text, start, text.length + 1);
    const character = text[end - 1];
    this.index = end - (character === '/' ? 2 : 1);
    this.literal('JSX text', { start, end: this.index });
    if (character === '/') this.textLine();
    else if (character === '{') this.container();
    else if (character === '<' && !this.closeTag()) this.openTag({ standalone: false });
  }

  private textLine(): void {
    const comment: Comment = { ...this.commentFrom(this.index)!, site: 'jsx' };
    // Toggle marks of format 1 may hide a JSX child behind `// #- `.
    const isOurs = isDirective(this.options.lexer.tokenOf(this.text, comment)) || unmark(this.text, comment);
    if (isOurs) this.take(comment);
    else this.literal('JSX text', { start: this.index, end: (this.index += 2) });
  }

  private container(): void {
    const { language, lexer } = this.options;
    const directives = directivesInBraces(this.text, this.index, language, lexer);
    if (directives) for (const comment of directives) this.take(comment);
    else this.push('brace');
  }

  private closeTag(): boolean {
    const { index: start } = this;
    const match = matchAt(CLOSING_TAG, this.text, start);
    if (!match) return false;
    const name = match[1]!.trim();
    const { tag, parent } = this.frame!;
    if (tag!.name !== name) {
      this.doubt();
      if (parent?.kind === 'children' && parent.tag!.name === name) this.frame = parent;
    }
    this.pop(match[0].length);
    this.tags.push({ start, end: this.index, kind: 'close', name, standalone: false });
    this.operandEnd = this.index;
    return true;
  }
}
