import type { Comment, Dialect, Quoting } from '../1-scan/language';
import { isSpace, lineStart } from '../core/lines';
import { literalIn, stringIn } from './literals/dialects';
import { asLiteral, escapeScript, escapeString, unicodeEscape } from './literals/javascript';
import { asCss, entity, escapeCss, escapeMarkup } from './literals/markup';
import { asShellWord, assertShellData } from './literals/shell';
import { asText } from './literals/text';

/** A value as data that cannot leave the place of `comment`, whatever it holds. */
export function asData(value: unknown, text: string, comment: Comment): string {
  const { quoting, site, language } = comment;
  if (typeof value === 'function') throw new TypeError('it is a function; call it');
  if (quoting) return inQuotes(value, quoting, text, comment);
  switch (site) {
    case 'script':
    case 'template':
      return inXml(asOperand(asLiteral(value), text, comment), comment);
    case 'jsx':
      return `{${asLiteral(value)}}`;
    case 'json':
      return typeof value === 'bigint' ? String(value) : escapeScript(JSON.stringify(value) ?? 'null');
    case 'code':
    case 'hash':
      if (language.dialect === 'yaml') assertValueStart(text, comment);
      return literalIn(language.dialect, value);
    case 'css':
    case 'scss':
      return asCss(asText(value));
    case 'markup':
    case 'component':
    case 'markdown':
      return escapeMarkup(asText(value), site);
    case 'shell':
      assertShellData(text, comment.start);
      return asShellWord(asText(value));
  }
}

function inQuotes(value: unknown, quoting: Quoting, text: string, comment: Comment): string {
  const [before, after] = [text[comment.start - 1], text[comment.end]];
  const site = comment.site === 'markdown' ? 'markup' : comment.site;
  if (site === 'code' && quoting !== 'comment' && isInterpolated(text, comment))
    throw new TypeError('it would be code within the string. Assign it to a constant first');
  switch (quoting) {
    case 'raw':
      return plainOnly(asText(value));
    case 'comment':
      if (/[\r\n]|\*\//.test(`${before === '*' ? before : ''}${asText(value)}${after === '/' ? after : ''}`))
        throw new TypeError('it would end the comment that it stands in');
      return asText(value);
    case 'style':
      // The text around it may be a string or a `url(`, so it brings no quotes of its own.
      return escapeMarkup(
        asCss(asText(value)).replace(/^"(.*)"$/s, (_, inner: string) => inner.replace(/[;()}*]/g, '\\$&')),
        site,
      );
    case 'attribute':
      return escapeMarkup(asText(value), site).replace(/[\r\n]/g, entity);
    case 'bare-attribute':
      return escapeMarkup(asText(value), site).replace(/[\s=`/]/g, entity);
    case 'handler':
      // A `javascript:` address is decoded once more.
      return escapeMarkup(asLiteral(value).replace(/%/g, unicodeEscape), site);
    case 'handler-string':
      return asText(value).replace(/[^\w .,-]/g, unicodeEscape);
    default: {
      if (site === 'css' || site === 'scss') return escapeCss(asText(value));
      if (site === 'code') return stringIn(comment.language.dialect, asText(value), quoting);
      const escaped = inXml(escapeString(asText(value), quoting), comment);
      // `String.raw` would keep the backslashes of the escapes.
      if (escaped !== asText(value) && quoting === '`' && isInRawTemplate(text, comment))
        return plainOnly(asText(value));
      // With nothing between them, `$` and `{` would meet.
      if (escaped === '' && before === '$' && after === '{' && quoting === '`') return '\\';
      // The text before the value may supply the first half of `${` or `</`.
      const completes = (before === '$' && escaped.startsWith('{')) || (before === '<' && /^[/!]/.test(escaped));
      return completes ? unicodeEscape(escaped[0]!) + escaped.slice(1) : escaped;
    }
  }
}

/** What starts code within a string, in the languages that have that. A `$` right before the value makes it a name. */
const INTERPOLATIONS: Partial<Record<Dialect, RegExp>> = {
  ...Object.fromEntries(['kotlin', 'groovy', 'dart'].map((dialect) => [dialect, /(?<!\\)\$(?:\{|$)/g])),
  java: /(?<=\w"[^"]*)\$(?:\{|$)/g,
  swift: /\\\(/g,
  csharp: /(?<=\$"[^"]*)(?<!\{)\{(?!\{)/g,
};

function isInterpolated(text: string, { start, language: { dialect } }: Comment): boolean {
  const opener = dialect && INTERPOLATIONS[dialect];
  const line = text.slice(Math.max(lineStart(text, start), start - 2000), start);
  return Array.from(opener ? line.matchAll(opener) : []).some(({ index }) => isLeftOpen(line.slice(index)));
}

/** Whether the first bracket of a text is still open at its end. */
function isLeftOpen(text: string): boolean {
  let depth = 0;
  for (const [bracket] of text.matchAll(/[()[\]{}]/g))
    if ((depth += '([{'.includes(bracket) ? 1 : -1) === 0) return false;
  return true;
}

function isInRawTemplate(text: string, { start }: Comment): boolean {
  const before = text.slice(Math.max(0, start - 10_000), start).replace(/\\[^]|\$\{[^{}]*\}/g, '');
  return /\bString\.raw\s*`[^`]*$/.test(before);
}

/** Where nothing certain is known of escapes, only text that needs none can be written. */
function plainOnly(text: string): string {
  const special = /[^\p{L}\p{N}_ .,:/=+-]/u.exec(text)?.[0];
  if (special === undefined) return text;
  throw new TypeError(
    `no escape for ${JSON.stringify(special)} is certain in this kind of string; use an ordinary one`,
  );
}

/** After other text, a value in quotes would only be more of that text. */
function assertValueStart(text: string, { start }: Comment): void {
  const before = text
    .slice(Math.max(0, start - 4000), start)
    .replace(/"(?:[^"\\\n]|\\.)*"|(?<=[\s[{,])'[^'\n]*'/g, '""')
    .replace(/(?<=^|\s)#.*/g, '');
  // A comma or a bracket starts a value only within a list or a map that is written in brackets.
  const isInFlow = Array.from(before.matchAll(/(?<=^|[:?-]\s+|[!&]\S*\s+)[[{]/gm)).some(({ index }) =>
    isLeftOpen(before.slice(index)),
  );
  const startsValue = /(?:^|[:?-]\s|(?<!\S)[!&]\S*\s)\s*$/.test(before) || (isInFlow && /[[{,]\s*$/.test(before));
  if (!startsValue) throw new TypeError('in YAML it must be the whole value; join the parts in its expression');
}

/** In SVG the text of a script is XML, unless it stands in CDATA. An escape means the same in both. */
function inXml(code: string, { language }: Comment): string {
  return language.dialect === 'xml' ? code.replace(/[<&]/g, unicodeEscape) : code;
}

/** Keeps a literal from being read as a block, or from fusing with its neighbours. */
function asOperand(literal: string, text: string, { start, end }: Comment): string {
  let index = start - 1;
  while (index >= 0 && isSpace(text.charCodeAt(index))) index--;
  const before = text.slice(Math.max(0, index - 6), index + 1);
  const after = text.slice(end, end + 40).trimStart();
  const asBlock = literal.startsWith('{') && !/[=([,:?]$|\b(?:return|default)$/.test(before);
  const asOperator = literal.startsWith('-') && (before.endsWith('-') || /^(?:\*\*|[.[])/.test(after));
  if (asBlock || asOperator || (/^\d/.test(literal) && after.startsWith('.'))) return `(${literal})`;
  return `${/[\w$]/.test(text[start - 1] ?? '') ? ' ' : ''}${literal}${/[\w$]/.test(text[end] ?? '') ? ' ' : ''}`;
}
