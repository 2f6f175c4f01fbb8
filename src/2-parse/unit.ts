import { type Comment, type Language, type Scan, scanText } from '../1-scan/language';
import type { Lexer } from '../1-scan/lexer';
import { LINE_MARK } from '../1-scan/toggle-marks';
import { HashifError, type Note } from '../core/diagnostics';
import { lineEnd, lineStart } from '../core/lines';
import type { Settings } from '../core/options';
import type { Source } from '../core/source';
import { type Edit, splice } from '../core/splicer';
import { type Directive, type Item, pair } from './blocks';
import { closeOpenComments, uncommentCode } from './hidden-code';
import { untoggle } from './untoggle';

/** A file with its directives paired: all that can be known of it without its symbols. */
export interface Unit {
  /** The file, with its hidden code laid open. */
  source: Source;
  language: Language;
  /** The scan of `source`, if one was made. */
  scan: Scan | undefined;
  directives: Directive[];
  items: Item[];
  notes: Note[];
}

export interface ParseOptions {
  settings: Settings;
  lexer: Lexer;
  /** The result will be toggled, so nothing may be done to the text that cannot be undone. */
  reversible?: boolean;
}

/** Hidden code may hide more. Each layer costs a scan of the file. */
const MOST_LAYERS = 8;

/** From comments to paired directives. `known` spares the scan when a parser has scan the comments already. */
export function parseUnit(file: Source, language: Language, options: ParseOptions, known?: Comment[]): Unit {
  let source = file;
  for (let layer = 0; ; layer++) {
    const { text } = source;
    const scan = layer === 0 && known ? undefined : scanText(text, language, options.lexer.tokenOf);
    const comments = scan?.comments ?? known!;
    const directives = directivesOf(text, comments, options);
    const notes: Note[] = [];
    const edits = reveal(source, comments, directives, options, notes);
    if (!edits[0]) return { source, language, scan, directives, items: pair(source, directives, notes), notes };
    if (layer === MOST_LAYERS) {
      throw new HashifError('limit', `This code is hidden more than the limit of ${MOST_LAYERS} times over.`, {
        source,
        offset: edits[0].start,
      });
    }
    source = splice(source, edits);
  }
}

function reveal(
  source: Source,
  comments: Comment[],
  directives: Directive[],
  options: ParseOptions,
  notes: Note[],
): Edit[] {
  const { settings, lexer, reversible } = options;
  const closers = closeOpenComments(source.text, comments, lexer.tokenOf);
  if (closers[0] && reversible) {
    const message = `A comment left open cannot be toggled. Close it, and hide its code with \`${LINE_MARK}\`.`;
    throw new HashifError('irreversible', message, { source, offset: closers[0].start });
  }
  if (closers[0]) return closers;
  const readsMarks = settings.uncomment === LINE_MARK;
  const marks = reversible || readsMarks ? untoggle(source, comments, readsMarks, notes) : [];
  return marks[0] || reversible ? marks : uncommentCode(source.text, directives);
}

function directivesOf(text: string, comments: readonly Comment[], { lexer, settings }: ParseOptions): Directive[] {
  const directives: Directive[] = [];
  let depth = 0;
  for (const comment of comments) {
    const token = lexer.tokenOf(text, comment);
    if (!token) continue;
    const { spelling, prefix, name, label, argument } = token;
    const directive = { start: comment.start, end: comment.end, spelling, prefix, name, label, argument, comment };
    const { role, kind } = spelling;
    if (role === 'open') depth++;
    if (role === 'close') depth--;
    if (kind === 'code' && depth <= 0) continue;

    const last = directives.at(-1);
    if (last && last.end > directive.start) {
      if (!role) continue;
      last.end = directive.start;
    }
    const takesLine = kind === 'tag-line' && settings.tags.get(directive.name) !== true;
    directives.push(takesLine ? withItsLine(text, directive, directives) : directive);
  }
  return directives;
}

/** A tag that takes its line takes the other directives on it too, but for those that others pair with. */
function withItsLine(text: string, tag: Directive, earlier: Directive[]): Directive {
  const start = lineStart(text, tag.start);
  while (earlier.length > 0 && earlier.at(-1)!.start >= start && !earlier.at(-1)!.spelling.role) earlier.pop();
  return { ...tag, start: Math.max(start, earlier.at(-1)?.end ?? 0), end: lineEnd(text, tag.end) };
}
