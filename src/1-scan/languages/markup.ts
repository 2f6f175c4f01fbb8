import type { Range } from '../../core/ranges';
import { closingQuote, matchAt, matchEnd, past } from '../../core/search';
import {
  type Comment,
  commentAt,
  type Language,
  type Quoting,
  type Recognizer,
  type Scan,
  type Site,
} from '../language';
import { directivesInQuotes } from '../quoted';
import { CSS, INDENTED_STYLES, SCSS } from './delimited';
import { PLAIN } from './plain';
import { languageOfSyntax, scriptLanguage } from './script';

interface Grammar {
  site: Site;
  /** Matches `<!--`, the start of a tag with its name as the first group, or the start of something for `skip`. */
  next: RegExp;
  /** Where text ends in which nothing is a comment. */
  skip(text: string, match: RegExpExecArray): number;
  /** Attribute values may be expressions in braces. */
  braces?: boolean;
}

const IN_TAG = /<!--|[>{]|([^\s=<>"'{/]*)\s{0,20}=\s{0,20}(["']?)|[^\s=<>"'{/]+/g;
const HANDLER = /^(?:on[a-z]+$|[:@]|v-)/i;

const STYLES: Record<string, Language> = {
  scss: SCSS,
  less: SCSS,
  sass: INDENTED_STYLES,
  styl: INDENTED_STYLES,
  stylus: INDENTED_STYLES,
};

/** The language of an element's content, where that is not markup. */
function contentLanguage(name: string, attributes: ReadonlyMap<string, string>): Language | undefined {
  const kind = (attributes.get('lang') ?? attributes.get('type') ?? '').toLowerCase().replace(/^\w+\/(?:x-)?/, '');
  if (name === 'style') return Object.hasOwn(STYLES, kind) ? STYLES[kind] : CSS;
  if (name === 'template') return kind === 'pug' || kind === 'jade' ? PLAIN : undefined;
  if (name !== 'script') return undefined;
  if (/json$|^importmap$|^speculationrules$/.test(kind)) return scriptLanguage({ jsx: false, embedded: true });
  if (kind === 'ts' || kind === 'typescript' || kind === 'tsx')
    return languageOfSyntax(kind === 'tsx' ? 'tsx' : 'ts', { embedded: true });
  if (/^(?:|js|jsx|module|babel|(?:java|ecma)script)$/.test(kind)) return languageOfSyntax('js', { embedded: true });
  return /template|html|handlebars/.test(kind) ? undefined : PLAIN;
}

class MarkupScanner {
  private index: number;

  constructor(
    private readonly text: string,
    start: number,
    private readonly grammar: Grammar,
    private readonly language: Language,
    private readonly tokenOf: Recognizer,
    private readonly result: Scan,
  ) {
    this.index = start;
  }

  scan(): void {
    const { text, grammar } = this;
    for (let match; (match = matchAt(grammar.next, text, this.index));) {
      this.index = match.index + match[0].length;
      if (match[0] === '<!--') this.comment(match.index);
      else if (match[1] === undefined) this.index = grammar.skip(text, match);
      else this.element(match[1].toLowerCase());
    }
  }

  private comment(start: number, quoting?: Quoting): void {
    this.index = past(this.text, '-->', start + 2);
    const comment = commentAt(this.text, { start, end: this.index }, '<!--', this.grammar.site, this.language);
    const wantsValue = quoting && this.tokenOf(this.text, { ...comment, quoting });
    this.result.comments.push(wantsValue ? { ...comment, quoting } : comment);
  }

  private element(name: string): void {
    const { text } = this;
    const attributes = this.attributes();
    const language = contentLanguage(name, attributes);
    if ((!language && name !== 'textarea') || text[this.index - 2] === '/') return;
    const close = matchAt(new RegExp(`</${name}(?![^\\s/>])`, 'gi'), text, this.index);
    const content = { start: this.index, end: close?.index ?? text.length };
    if (language) language.scan(text, content, this.tokenOf, this.result);
    else this.quoted(content, 'attribute');
    this.index = content.end;
  }

  private attributes(): Map<string, string> {
    const { text } = this;
    const attributes = new Map<string, string>();
    for (let match; (match = matchAt(IN_TAG, text, this.index));) {
      const { 0: token, 1: name = '', 2: quote, index } = match;
      const start = (this.index = index + token.length);
      if (token === '>') return attributes;
      if (token === '<!--') {
        this.comment(index, /[^\s"']/.test(text[index - 1]!) ? 'bare-attribute' : undefined);
      } else if (token === '{') {
        if (this.grammar.braces) this.index = pastBraces(text, index);
      } else if (quote) {
        this.index = past(text, quote, start);
        this.quoted({ start, end: this.index - 1 }, HANDLER.test(name) ? 'handler' : 'attribute');
        attributes.set(name.toLowerCase(), text.slice(start, this.index - 1));
      } else if (quote === '') {
        this.index = matchEnd(/[^\s<>{]*/y, text, start);
        attributes.set(name.toLowerCase(), text.slice(start, this.index));
        if (text.startsWith('<!--', this.index)) this.comment(this.index, 'bare-attribute');
      }
    }
    this.index = text.length;
    return attributes;
  }

  private quoted(range: Range, quoting: Quoting): void {
    const { text } = this;
    let open = '';
    let cursor = range.start;
    for (const comment of directivesInQuotes(text, range, quoting, this.grammar.site, this.language, this.tokenOf)) {
      if (quoting === 'handler') open = openQuoteAfter(text.slice(cursor, comment.start), open);
      cursor = comment.end;
      this.result.comments.push(
        open ? Object.assign<Comment, Partial<Comment>>(comment, { quoting: 'handler-string' }) : comment,
      );
    }
  }
}

/** The quote that is open after some code of an event handler, given the one that was open before it. */
function openQuoteAfter(code: string, open: string): string {
  for (const [token] of code.matchAll(/\\.|['"`]|&quot;/g)) {
    if (token === open) open = '';
    else if (!open && !token.startsWith('\\')) open = token;
  }
  return open;
}

function pastBraces(text: string, start: number): number {
  let depth = 0;
  for (let index = start; index < text.length; index++) {
    const character = text[index]!;
    if (character === '{') depth++;
    else if (character === '}' && --depth === 0) return index + 1;
    else if (`'"\``.includes(character)) index = closingQuote(text, index, character === '`' ? 'text' : 'line');
  }
  return text.length;
}

function markupLanguage(grammar: Grammar): Language {
  const language: Language = {
    scan: (text, range, tokenOf, result) =>
      new MarkupScanner(text.slice(0, range.end), range.start, grammar, language, tokenOf, result).scan(),
  };
  return language;
}

const TAG = String.raw`<!--|<([A-Za-z][^\s/<>]*)`;

export const HTML = markupLanguage({
  site: 'markup',
  next: new RegExp(String.raw`${TAG}|<!\[CDATA\[`, 'g'),
  skip: (text, { index }) => past(text, ']]>', index),
});

export const VUE = markupLanguage({
  site: 'component',
  // Under `v-pre` braces are text, so only a pair that closes counts.
  next: new RegExp(String.raw`${TAG}|\{\{(?:(?!\{\{)[^]){0,2000}?\}\}`, 'g'),
  skip: (_text, { 0: token, index }) => index + token.length,
});

export const SVELTE = markupLanguage({
  site: 'component',
  next: new RegExp(String.raw`${TAG}|\{`, 'g'),
  skip: (text, { index }) => pastBraces(text, index),
  braces: true,
});

export const MARKDOWN = markupLanguage({
  site: 'markup',
  // Fenced code, indented code after a paragraph, code spans and escapes show comments; they do not hold them.
  next: /<!--|<(script|style|[a-z][\w-]*(?=\s+[\w-]+=))\b|^[ \t>]{0,40}(`{3,}(?![^\r\n]*`)|~{3,})|^(?: {4}|\t)(?<=(?:^[^\s<*+\d-].{0,2000}|^(?<![^]))\r?\n\r?\n\s+)|`+|\\./gim,
  skip(text, { 0: token, 2: fence, index }) {
    const end = index + token.length;
    if (fence)
      return matchEnd(new RegExp(`[\\r\\n][ \\t>]*${fence}${fence[0]}*[ \\t]*$`, 'gm'), text, end, text.length);
    if (/^\s/.test(token)) return matchEnd(/[\r\n](?= {0,3}\S)/g, text, end, text.length);
    if (token.startsWith('\\')) return end;
    const close = new RegExp(`(?<!\`)${token}(?!\`)|[\\r\\n][ \\t]*\\r?\\n`).exec(text.slice(end, end + 2000));
    return close?.[0] === token ? end + close.index + token.length : end;
  },
});
