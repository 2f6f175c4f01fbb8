import type { Comment, Quoting, Site } from '../1-scan/language';
import { isSpace } from '../core/lines';

/** A value as plain text. */
export function asText(value: unknown): string {
  if (value === undefined || value === null) return '';
  if (typeof value === 'function') throw new TypeError('it is a function; call it');
  return typeof value === 'object' && !Array.isArray(value) ? (JSON.stringify(value) ?? '') : String(value);
}

/** A value as data that cannot leave the place of `comment`, whatever it holds. */
export function asData(value: unknown, text: string, comment: Comment): string {
  const { quoting, site } = comment;
  if (quoting) return inQuotes(value, quoting, site, text[comment.start - 1], text[comment.end]);
  switch (site) {
    case 'script':
      return asOperand(asLiteral(value), text, comment);
    case 'jsx':
      return `{${asLiteral(value)}}`;
    case 'json':
    case 'code':
    case 'hash':
      return typeof value === 'bigint' ? String(value) : escapeScript(stringify(value));
    case 'css':
    case 'scss':
      return isPlainCss(asText(value)) ? asText(value) : `"${escapeCss(asText(value))}"`;
    case 'markup':
    case 'component':
      return escapeMarkup(asText(value), site);
    case 'shell':
      return `'${asText(value).replaceAll("'", `'\\''`)}'`;
  }
}

function inQuotes(value: unknown, quoting: Quoting, site: Site, before?: string, after?: string): string {
  switch (quoting) {
    case 'attribute':
      return escapeMarkup(asText(value), site).replace(/[\r\n]/g, entity);
    case 'bare-attribute':
      return escapeMarkup(asText(value), site).replace(/[\s=`/]/g, entity);
    case 'handler':
      return escapeMarkup(asLiteral(value), site);
    case 'handler-string':
      return asText(value).replace(/[^\w .,-]/g, unicodeEscape);
    default: {
      if (site === 'css' || site === 'scss') return escapeCss(asText(value));
      const escaped = escapeString(asText(value), quoting);
      // With nothing between them, `$` and `{` would meet.
      if (escaped === '' && before === '$' && after === '{' && quoting === '`') return '\\';
      // The text before the value may supply the first half of `${` or `</`.
      const completes = (before === '$' && escaped.startsWith('{')) || (before === '<' && /^[/!]/.test(escaped));
      return completes ? unicodeEscape(escaped[0]!) + escaped.slice(1) : escaped;
    }
  }
}

function stringify(value: unknown): string {
  if (typeof value === 'function') throw new TypeError('it is a function; call it');
  return JSON.stringify(value) ?? 'null';
}

function asLiteral(value: unknown, parents: unknown[] = []): string {
  if (typeof value === 'string') return `"${escapeString(value, '"')}"`;
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function' || typeof value === 'symbol') throw new TypeError(`a ${typeof value} is not data`);
  if (typeof value !== 'object' || value === null) return Object.is(value, -0) ? '-0' : String(value);
  if (parents.includes(value)) throw new TypeError('it holds itself');
  const inner = (item: unknown): string => asLiteral(item, [...parents, value]);
  if (Array.isArray(value)) return `[${Array.from(value, inner).join(',')}]`;
  if ('toJSON' in value && typeof value.toJSON === 'function') return inner(value.toJSON());
  const kind = Object.prototype.toString.call(value).slice(8, -1);
  if (kind !== 'Object' && kind !== 'Module') throw new TypeError(`a ${kind} has no literal`);
  // Written plainly, this key would set the prototype.
  const key = (name: string): string => (name === '__proto__' ? '["__proto__"]' : asLiteral(name));
  return `{${Object.entries(value)
    .map(([name, item]) => `${key(name)}:${inner(item)}`)
    .join(',')}}`;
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

function escapeString(text: string, quote: '"' | "'" | '`'): string {
  const json = JSON.stringify(text).slice(1, -1);
  if (quote === '"') return escapeScript(json);
  const special = quote === "'" ? /\\.|'/g : /\\.|`|\$(?=\{|$)/g;
  return escapeScript(
    json.replace(special, (match) => (match === '\\"' ? '"' : match.length === 1 ? `\\${match}` : match)),
  );
}

/** Any script may end up inside a `<script>` element, or inside CDATA. */
function escapeScript(code: string): string {
  return code.replace(/<(?=[/!]|$)|(?<=\]\])>|[\u2028\u2029]/g, unicodeEscape);
}

function unicodeEscape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

function entity(character: string): string {
  return ENTITIES[character] ?? `&#${character.charCodeAt(0)};`;
}

function escapeMarkup(text: string, site: Site): string {
  return text.replace(site === 'component' ? /[&<>"'{}]/g : /[&<>"']/g, entity);
}

/** Colours, lengths, keywords and simple calls such as `rgb(0 0 0 / 50%)`. */
function isPlainCss(text: string): boolean {
  return /^[\w#%.,+ /()-]*$/.test(text) && !/\/\/|\/$|[()]/.test(text.replace(/\((?![^()]*\/\/)[^()]*\)/g, ''));
}

function escapeCss(text: string): string {
  return text.replace(/[\0-\x1f"'\\<{]/g, (character) => `\\${character.charCodeAt(0).toString(16)} `);
}
