import { beginsLine, contentStart } from '../../core/lines';
import { inOrder, type Range, textOf } from '../../core/ranges';
import { escapeRegExp, matchAt, matchEnd, past } from '../../core/search';
import {
  type Comment,
  commentAt,
  type Language,
  type Quoting,
  type Recognizer,
  type Scan,
  scriptCommentAt,
  type Site,
} from '../language';
import { directivesInQuotes } from '../quoted';
import { isDirective } from '../token';
import { Expressions } from './expressions';
import { loneCommentAt } from './plain';

export interface Tag {
  /** As written. */
  name: string;
  /** By name in lower case. */
  attributes: ReadonlyMap<string, string>;
  /** How many `<template>` elements are open around it. */
  templates: number;
}

export interface MarkupGrammar {
  site: Site;
  /** The language of an element's content where that is not markup, or `text` if it has no comments. */
  contentOf(tag: Tag, content: () => string): Language | 'text' | undefined;
  /** `double`: `{{ }}` holds an expression. `single`: `{ }` does, in text and in tags. */
  braces?: 'double' | 'single';
  /** What an expression in single braces holds beside JavaScript. */
  inBraces?: 'blocks' | 'markup' | 'jsx';
  /** A `//` or block comment counts in text too, if it is a directive and has its line to itself. */
  loneDirectives?: boolean;
}

const TOKEN =
  /<!--(?:\[if [^\]>]{0,200}\]>)?|<!\[CDATA\[|<!(?=[ \t]*[@#])|<(\/?)([A-Za-z][^\s/<>]*|(?=>))|[{}]|\/[/*]/g;
const IN_TAG = /<!--|[>{]|\/[/*]|([^\s=<>"'{/]+|)\s{0,20}=\s{0,20}(["'`]?)|([^\s=<>"'{/]+)/g;
/** Event handlers, and the bindings of Vue, Alpine, htmx and Angular. */
const SCRIPTED =
  /^(?:on[a-z]+$|[:@[(]|\*ng|v-|x-(?:on|bind|data|init|show|text|html|model|effect|if|for)\b|(?:data-)?hx-on)/i;
const VOID = /^(?:area|base|br|col|embed|hr|img|input|link|meta|source|track|wbr)$/;

/** Finds the comments of HTML and its kin, and hands scripts, styles and expressions to the scanners of those. */
export class MarkupScanner {
  index: number;
  private readonly expressions: Expressions;
  private templates = 0;
  /** The open elements, counted only as far as an expression needs to find the end of its markup. */
  private depth = 0;
  /** The element that shows code. Braces are text in it if it has `v-pre` or `is:raw`. */
  private verbatim: { name: string; depth: number; start: number; isRaw: boolean } | undefined;
  private readonly neverClosed = new Set<string>();

  constructor(
    private readonly text: string,
    start: number,
    private readonly grammar: MarkupGrammar,
    private readonly language: Language,
    private readonly lexer: Recognizer,
    private readonly result: Scan,
  ) {
    this.index = start;
    this.expressions = new Expressions(text, grammar.site, language, lexer, result);
  }

  /** Reads all that starts before `end`. */
  scanTo(end: number): void {
    const part = this.text.slice(0, end);
    for (let match; (match = matchAt(TOKEN, part, this.index));) this.token(match);
  }

  /** Reads the one thing that starts at an offset. */
  scanAt(start: number): void {
    const match = matchAt(TOKEN, this.text.slice(0, start + 300), start);
    if (match?.index === start) this.token(match);
    else this.index = start + 1;
  }

  private token({ 0: token, 1: slash, 2: name, index: start }: RegExpExecArray): void {
    const { text, grammar } = this;
    this.index = start + token.length;
    if (token === '<!--') this.comment(start);
    else if (token === '<!') this.shortComment(start);
    else if (token === '<![CDATA[' && grammar.site !== 'component') this.literal(start, ']]>');
    else if (name !== undefined && slash) this.close(name, start);
    else if (name !== undefined) this.element(name);
    else if (token === '{' && !this.verbatim?.isRaw) this.braces(start);
    if (
      this.index === start + token.length &&
      /^[{/]/.test(token) &&
      grammar.loneDirectives &&
      !this.verbatim &&
      beginsLine(text, start)
    )
      this.loneDirective(start);
  }

  private comment(start: number, quoting?: Quoting): void {
    const { text, lexer } = this;
    this.index = past(text, '-->', start + 2);
    const comment = commentAt(text, { start, end: this.index }, '<!--', this.grammar.site, this.language);
    const wantsValue = quoting && lexer.tokenOf(text, { ...comment, quoting });
    this.result.comments.push(wantsValue ? { ...comment, quoting } : comment);
  }

  /** `<! @else -->` is how preprocess ends what `!>` has left open. */
  private shortComment(start: number): void {
    const { text } = this;
    const head = text.slice(start, start + 200).split(/-->|!>/)[0]!;
    const at = (end: number): Comment => commentAt(text, { start, end }, '<!', this.grammar.site, this.language);
    if (isDirective(this.lexer.tokenOf(text, at(start + head.length))))
      this.result.comments.push(at((this.index = past(text, '-->', start))));
  }

  private loneDirective(start: number): void {
    const found = loneCommentAt(this.text, start);
    const comment = found && { ...found, site: this.grammar.site, language: this.language };
    if (!comment || !isDirective(this.lexer.tokenOf(this.text, comment))) return;
    this.result.comments.push(comment);
    this.index = comment.end;
  }

  private literal(start: number, closer: string): void {
    const end = this.text.indexOf(closer, start);
    this.index = end < 0 ? this.text.length : end + closer.length;
    if (end >= 0) this.result.literals.push({ start, end, kind: 'string' });
  }

  private braces(start: number): void {
    const { text, grammar } = this;
    if (grammar.braces === 'single') {
      const markup = grammar.inBraces === 'markup' ? (from: number): number => this.nested(from) : undefined;
      this.index = this.expressions.inBraces(start, grammar.inBraces!, markup);
    } else if (grammar.braces === 'double' && text[start + 1] === '{' && !this.neverClosed.has('}}')) {
      const end = text.indexOf('}}', start + 2);
      if (end < 0) return void this.neverClosed.add('}}');
      this.expressions.escaped({ start: start + 2, end });
      this.index = end + 2;
    }
  }

  /** Reads one element within an expression. A stray brace ends it too, since HTML may leave closing tags out. */
  private nested(start: number): number {
    const { depth } = this;
    this.index = start;
    for (let match; (match = matchAt(TOKEN, this.text, this.index));) {
      if (match[0] === '}' && !this.verbatim?.isRaw) this.index = match.index;
      else this.token(match);
      if (this.index > match.index && this.depth > depth) continue;
      this.depth = depth;
      return this.index;
    }
    return this.text.length;
  }

  private close(name: string, start: number): void {
    const { verbatim } = this;
    this.index = matchEnd(/\s*>/y, this.text, this.index);
    this.depth--;
    if (name === 'template' && this.templates > 0) this.templates--;
    if (verbatim?.name !== name || --verbatim.depth > 0) return;
    this.result.literals.push({ start: verbatim.start, end: start, kind: 'code block' });
    this.verbatim = undefined;
  }

  private element(name: string): void {
    const { text, templates } = this;
    const attributes = this.attributes();
    if (text[this.index - 2] === '/' || VOID.test(name)) return;
    this.depth++;
    if (name === 'template') this.templates++;
    if (this.verbatim?.name === name) this.verbatim.depth++;
    const isRaw = attributes.has('v-pre') || attributes.has('is:raw');
    if (isRaw || name === 'pre' || name === 'code') this.verbatim ??= { name, depth: 1, start: this.index, isRaw };

    let content: Range | undefined;
    const contentOf = (): Range => (content ??= { start: this.index, end: this.closingTag(name) });
    const language = this.grammar.contentOf({ name, attributes, templates }, () => textOf(text, [contentOf()]));
    // In Markdown, a tag that is never closed is only being spoken of.
    if (!language || (this.grammar.site === 'markdown' && contentOf().end === text.length)) return;
    if (language === 'text') this.quoted(contentOf(), 'attribute');
    else language.scan(text, contentOf(), this.lexer, this.result);
    this.index = contentOf().end;
  }

  private closingTag(name: string): number {
    const pattern = new RegExp(`</${escapeRegExp(name)}(?![^\\s/>])`, 'gi');
    const match = this.neverClosed.has(name) ? null : matchAt(pattern, this.text, this.index);
    if (!match) this.neverClosed.add(name);
    return match?.index ?? this.text.length;
  }

  private attributes(): Map<string, string> {
    const { text, grammar } = this;
    const attributes = new Map<string, string>();
    for (let match; (match = matchAt(IN_TAG, text, this.index));) {
      const { 0: token, 1: name = '', 2: quote, 3: bare, index } = match;
      const start = (this.index = index + token.length);
      if (token === '>') return attributes;
      if (token === '<!--') {
        this.comment(index, /[^\s"']/.test(text[index - 1]!) ? 'bare-attribute' : undefined);
      } else if (token === '{') {
        if (grammar.braces === 'single') this.braces(index);
      } else if (token === '//' || token === '/*') {
        const comment =
          grammar.loneDirectives &&
          /\s/.test(text[index - 1]!) &&
          scriptCommentAt(text, index, grammar.site, this.language);
        if (comment) this.result.comments.push(comment);
        this.index = comment ? comment.end : index + 1;
      } else if (bare) {
        attributes.set(bare.toLowerCase(), '');
      } else if (quote && (quote !== '`' || grammar.inBraces === 'markup')) {
        attributes.set(name.toLowerCase(), text.slice(start, this.value(name, quote)));
      } else {
        this.index = matchEnd(/[^\s<>{]*/y, text, start);
        attributes.set(name.toLowerCase(), text.slice(start, this.index));
        if (text.startsWith('<!--', this.index)) this.comment(this.index, 'bare-attribute');
      }
    }
    this.index = text.length;
    return attributes;
  }

  /** Reads an attribute's value in quotes. Returns its end. */
  private value(name: string, quote: string): number {
    const { text } = this;
    const stop = new RegExp(this.grammar.inBraces === 'blocks' ? `[{${quote}]` : quote, 'g');
    for (let match; (match = matchAt(stop, text, this.index));) {
      const part = { start: this.index, end: match.index };
      const isScript = SCRIPTED.test(name) || /^\s*javascript:/i.test(text.slice(part.start, part.start + 20));
      if (isScript && !this.verbatim?.isRaw) this.expressions.escaped(part);
      else this.quoted(part, /^style$/i.test(name) ? 'style' : /^srcdoc$/i.test(name) ? 'raw' : 'attribute');
      this.index = match.index + 1;
      if (match[0] === quote) return match.index;
      this.braces(match.index);
    }
    return (this.index = text.length);
  }

  private quoted(range: Range, quoting: Quoting): void {
    const { comments, literals } = this.result;
    literals.push({ start: range.start, end: range.end, kind: 'string' });
    for (const comment of directivesInQuotes(this.text, range, quoting, this.grammar.site, this.language, this.lexer))
      comments.push(comment);
  }
}

/** A language of markup. `read` may read a part of the text in another way first, or in the scanner's place. */
export function markupLanguage(
  grammar: MarkupGrammar,
  read: (scanner: MarkupScanner, text: string, lexer: Recognizer, result: Scan) => void = (scanner, text) =>
    scanner.scanTo(text.length),
): Language {
  const language: Language = {
    site: grammar.inBraces === 'jsx' ? 'jsx' : grammar.site,
    scan(whole, { start, end }, lexer, result) {
      const text = whole.slice(0, end);
      read(
        new MarkupScanner(text, Math.max(start, contentStart(text)), grammar, language, lexer, result),
        text,
        lexer,
        result,
      );
      // Markup within an expression is found before the expression ends.
      if (grammar.inBraces !== 'markup') return;
      result.comments.sort(inOrder);
      result.scripts.sort(inOrder);
    },
  };
  return language;
}
