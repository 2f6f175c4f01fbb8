import type { Site } from '../1-scan/language';
import type { Unit } from '../2-parse/unit';
import { isBreak, spacesFor } from '../core/lines';
import { rangeAt } from '../core/ranges';
import { Source } from '../core/source';
import { splice } from '../core/splicer';
import { isWordCode } from '../javascript/lookbehind';
import { flatten, type TextEdits } from './edits';

/** Makes the result of the edits. */
export type Render = (edits: TextEdits, unit: Unit) => Source;

export function strip(edits: TextEdits): Source {
  return splice(edits.expanded, flatten(edits, 'removed'));
}

/** Keeps the line breaks of what goes, and so the line numbers. */
export function blank(edits: TextEdits): Source {
  const withBreaks = flatten(edits, 'kept').map(({ start, end, text = '' }) => {
    const breaks = edits.expanded.text.slice(start, end).replace(/[^\r\n]+/g, '');
    // In JSX the line breaks go between the braces that are there to hold them.
    return { start, end, text: text === '{}' ? `{${breaks}}` : breaks + text.replace(/^[\r\n]+$/, '') };
  });
  return splice(edits.expanded, withBreaks);
}

/** In markup, in a template literal and in text of other kinds, an empty line may show in the result. */
const SITES_OF_CODE: Site[] = ['script', 'jsx', 'css', 'scss'];

/** Keeps the line numbers where that makes no difference to the program, since a later tool may drop our source map. */
export function blankWhereSafe(edits: TextEdits): Source {
  return edits.drops.every(({ directive }) => SITES_OF_CODE.includes(directive.comment.site))
    ? blank(edits)
    : strip(edits);
}

/**
 * Puts spaces in place of what goes, so that a parser gives every node its right position by itself.
 * Nothing where that would be another program: text is added, or spaces and line breaks would count.
 */
export function pad(edits: TextEdits): Source | undefined {
  const { expanded, drops } = edits;
  const { text } = expanded;
  if (drops.some(({ directive }) => directive.comment.site === 'template')) return undefined;
  let result = '';
  for (const { start, end, text: written } of flatten(edits, 'removed')) {
    const spaces = spacesFor(text, { start, end });
    const takesLines =
      (start === 0 || isBreak(text.charCodeAt(start - 1))) &&
      (end === text.length || isBreak(text.charCodeAt(end - 1)));
    const inJsx =
      [start, end - 1].some((offset) => rangeAt(drops, offset)?.directive.comment.site === 'jsx') ||
      text[start] === '<';
    const joins = isWordCode(text.charCodeAt(start - 1)) && isWordCode(text.charCodeAt(end));
    if (written || joins || (!takesLines && (inJsx || /[^ ]/.test(spaces)))) return undefined;
    result += text.slice(result.length, start) + spaces;
  }
  result += text.slice(result.length);
  return new Source(result, expanded.filename, expanded.legacy, [{ at: 0, source: expanded, offset: 0, copied: true }]);
}
