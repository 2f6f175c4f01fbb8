import { HashifError, messageOf } from '../diagnostics';
import type { Directive } from '../directives/directive';
import { type Outline, outline } from '../directives/outline';
import { FORMS } from '../directives/spellings';
import { LIMITS } from '../limits';
import { beginsLine, contentStart, endsLine, lineStart, splitLines } from '../source/lines';
import type { Source } from '../source/source';
import { slice, splice } from '../source/splicer';
import type { Context, Planner } from './planner';

/** What an include counts as at least, so that a cascade of tiny files meets the limit before memory runs out. */
const LEAST_SIZE = 1024;

type Included = Pick<Outline, 'source' | 'items' | 'notes' | 'directives'>;

const outlines = new WeakMap<Source, Map<string, Included>>();

export function requestOf(directive: Directive): string {
  return FORMS.include.exec(directive.argument)!.slice(1).find(Boolean)!;
}

export function include(directive: Directive, planner: Planner): void {
  const { frames, frame, context, plan } = planner;
  const included = readIncluded(
    directive,
    planner.substitute(requestOf(directive)),
    frame.source,
    frames[0]!.source,
    context,
  );
  const { filename, text, legacy } = included.source;
  const chain = frames.map(({ source }) => source.filename);
  if (directive.spelling.kind === 'include' && chain.includes(filename)) {
    planner.fail(
      'include-cycle',
      `These files include each other in a circle: ${[...chain, filename].join(' → ')}.`,
      directive,
    );
  }
  if (chain.length > LIMITS.includes.most) planner.fail('limit', `This is past ${LIMITS.includes.phrase}.`, directive);
  if (!plan.dependencies.includes(filename)) plan.dependencies.push(filename);

  planner.allowEncoding(directive, text, legacy);
  if (text === '') return void planner.skip(directive);
  planner.makeRoom(directive, directive, Math.max(text.length, LEAST_SIZE));
  planner.file(included);
}

/** The outline of an included file, in the language of the place where it lands. Each is read once for a `main` file. */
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
  let known = outlines.get(main);
  if (!known) outlines.set(main, (known = new Map()));
  if (!known.has(key)) {
    const source = fitted(load(directive, request, from, context), fit);
    const isStatic = kind === 'include-static';
    known.set(
      key,
      isStatic
        ? { source, items: [], notes: [], directives: [] }
        : outline(source, language.forInclude?.(source.filename) ?? language, context),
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
    hasLineComments: site !== 'markup' && site !== 'component',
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
