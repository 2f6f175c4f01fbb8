/** A value as plain text. */
export function asText(value: unknown): string {
  if (value === undefined || value === null) return '';
  if (typeof value === 'function') throw new TypeError('it is a function; call it');
  return typeof value === 'object' && !Array.isArray(value) ? (JSON.stringify(value) ?? '') : String(value);
}

const UNDERSCORE: Record<string, string> = { '&': 'amp', '<': 'lt', '>': 'gt', '"': 'quot', "'": '#x27', '`': '#x60' };

/** What `{{- }}` writes. */
export function escapeAsUnderscore(text: string): string {
  return text.replace(/[&<>"'`]/g, (character) => `&${UNDERSCORE[character]};`);
}
