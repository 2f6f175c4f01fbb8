import { isMarkup } from '../1-scan/language';
import { forms } from '../1-scan/spellings';
import type { Directive } from '../2-parse/blocks';
import { parseUnit } from '../2-parse/unit';
import { HashifError, messageOf } from '../core/diagnostics';
import { beginsLine, contentStart, endsLine, lineStart, splitLines } from '../core/lines';
import type { Source } from '../core/source';
import { slice, splice } from '../core/splicer';
import type { Planner } from './planner';
import type { Context, Included } from './types';

/** What an include counts as at least, so that a cascade of tiny files meets the limit before memory runs out. */
const LEAST_SIZE = 1024;

const units = new WeakMap<Source, Map<string, Included>>();

export function requestOf(directive: Directive): string {
  return forms().include.exec(directive.argument)!.slice(1).find(Boolean)!;
}

export function include(directive: Directive, planner: Planner): void {
  const request = planner.substitute(requestOf(directive));
  const included = readIncluded(directive, request, planner.source, planner.main, planner.context);
  planner.include(directive, included, Math.max(included.source.text.length, LEAST_SIZE));
}

/** An included file, parsed, in the language of the place where it lands. Each is read once for a `main` file. */
export function readIncluded(
  directive: Directive,
  request: string,
  from: Source,
  main: Source,
  context: Context,
): Included {
  const { language, site } = directive.comment;
  const { kind } = directive.spelling;
  const fit = fitOf(directive, from.text);
  const key = [from.filename, request, kind, site, fit.lastOnLine, fit.indent].join('\0');
  let known = units.get(main);
  if (!known) units.set(main, (known = new Map()));
  if (!known.has(key)) {
    const source = fitted(load(directive, request, from, context), fit);
    const isStatic = kind === 'include-static';
    known.set(
      key,
      isStatic
        ? { source, items: [], notes: [], directives: [] }
        : parseUnit(source, language.forInclude?.(source.filename) ?? language, context),
    );
  }
  return known.get(key)!;
}

function load(directive: Directive, request: string, from: Source, context: Context): Source {
  try {
    return context.load(request, from);
  } catch (error) {
    const advice = `If this comment is not meant for hashif, set \`directives: { "${directive.name}": true }\`.`;
    throw new HashifError('include-failed', `Cannot include "${request}": ${messageOf(error)}. ${advice}`, {
      source: from,
      offset: directive.start,
    });
  }
}

/** What the place of an include asks of the text. */
interface Fit {
  lastOnLine: boolean;
  indent: string;
  hasLineComments: boolean;
}

function fitOf({ start, end, comment: { language, site } }: Directive, text: string): Fit {
  return {
    lastOnLine: endsLine(text, end),
    indent: language.indented && beginsLine(text, start) ? text.slice(lineStart(text, start), start) : '',
    hasLineComments: !isMarkup(site),
  };
}

/** No second byte-order mark, no doubled line break, no comment that runs on. */
function fitted(file: Source, { lastOnLine, indent, hasLineComments }: Fit): Source {
  const lastBreak = lastOnLine ? (/\r?\n$|\r$/.exec(file.text.slice(-2))?.[0].length ?? 0) : 0;
  const source = slice(file, { start: contentStart(file.text), end: file.text.length - lastBreak });
  const { text } = source;
  const end = text.length;
  if (indent) {
    const lines = splitLines(text, { start: 0, end }).slice(1);
    return splice(
      source,
      lines.map(({ start }) => ({ start, end: start, text: indent })),
    );
  }
  const runsOn = !lastOnLine && hasLineComments && text.includes('//', lineStart(text, end));
  return runsOn ? splice(source, [{ start: end, end, text: '\n' }]) : source;
}
