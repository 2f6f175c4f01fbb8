export function asLiteral(value: unknown, parents: unknown[] = []): string {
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

export function escapeString(text: string, quote: '"' | "'" | '`'): string {
  const json = JSON.stringify(text).slice(1, -1);
  if (quote === '"') return escapeScript(json);
  const special = quote === "'" ? /\\.|'/g : /\\.|`|\$(?=\{|$)/g;
  return escapeScript(
    json.replace(special, (match) => (match === '\\"' ? '"' : match.length === 1 ? `\\${match}` : match)),
  );
}

/** Any script may end up inside a `<script>` element, or inside CDATA. */
export function escapeScript(code: string): string {
  return code.replace(/<(?=[/!]|$)|(?<=\]\])>|[\u2028\u2029]/g, unicodeEscape);
}

export function unicodeEscape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}
