import type { Site } from '../../1-scan/language';

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

export function entity(character: string): string {
  return ENTITIES[character] ?? `&#${character.charCodeAt(0)};`;
}

const SPECIAL: Partial<Record<Site, RegExp>> = {
  component: /[&<>"'{}]/g,
  // An underscore within a word is no emphasis. The last three could start a list, a heading or code.
  markdown: /[&<>"'{}\\`*[\]()|~#\r\n\t]|(?<![^\W_])_|_(?![^\W_])|!$|^[-+= ]|(?<=^\d+)\.(?!\S)/g,
};

export function escapeMarkup(text: string, site: Site): string {
  return text.replace(SPECIAL[site] ?? /[&<>"']/g, entity);
}

/** Colours, lengths, keywords and simple calls such as `rgb(0 0 0 / 50%)`. */
function isPlainCss(text: string): boolean {
  return /^[\w#%.,+ /()-]*$/.test(text) && !/\/\/|\/$|[()]/.test(text.replace(/\((?![^()]*\/\/)[^()]*\)/g, ''));
}

export function escapeCss(text: string): string {
  return text.replace(/[\0-\x1f"'\\<{]/g, (character) => `\\${character.charCodeAt(0).toString(16)} `);
}

export function asCss(text: string): string {
  return isPlainCss(text) ? text : `"${escapeCss(text)}"`;
}
