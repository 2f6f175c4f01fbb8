import { usesJsccNames } from '../1-scan/hint';
import { JSCC_NAME } from '../1-scan/spellings';
import { isDirective } from '../1-scan/token';
import type { Context } from '../3-plan/types';
import type { Note } from '../core/diagnostics';
import { rangeAt } from '../core/ranges';
import type { Planned } from './report';

/** jscc writes the value of `_VERSION` in the place of `$_VERSION`. */
const VALUE = /(?<!\$)\$(?<name>_[\dA-Z][\dA-Z_]*)(?![\w$])/g;
/** Scripts often speak of these variables of PHP. */
const OF_PHP = /^_(?:GET|POST|SERVER|SESSION|COOKIE|FILES|ENV|REQUEST)$/;

/** Reports the first place of each `$_NAME` that jscc would have replaced, and that would ship as it stands. */
export function jsccValuesIn({ expanded, language, comments, drops }: Planned, { settings }: Context): Note[] {
  if (!expanded.text.includes('$_')) return [];
  const isFromJscc =
    usesJsccNames(settings) ||
    comments.some(({ token }) => isDirective(token) && JSCC_NAME.test(token.argument.replace(/^[!(\s]+/, '')));
  if (!isFromJscc) return [];
  const notes = new Map<string, Note>();
  for (const { groups, index: offset } of expanded.text.matchAll(VALUE)) {
    const name = groups!.name!;
    // In a script, it may be a name that the old build has supplied, and that has not been carried over.
    const isMeant =
      Object.hasOwn(settings.symbols, name) ||
      (language.site === 'script' && !OF_PHP.test(name) && !/[^\Wv]/.test(expanded.text.charAt(offset - 1)));
    if (!isMeant || notes.has(name) || rangeAt(drops, offset)) continue;
    const message = `\`$${name}\` is jscc's way to write a value, and stays as it is. Write \`/* #echo ${name} */\`, which works inside strings too.`;
    notes.set(name, { severity: 'warning', code: 'skipped', message, source: expanded, offset });
  }
  return [...notes.values()];
}
