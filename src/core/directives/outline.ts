import { HashifError, type Note } from '../diagnostics';
import { type Comment, type Language, type Layout, layoutOf } from '../language';
import type { Settings } from '../options';
import { lineEnd, lineStart } from '../source/lines';
import type { Source } from '../source/source';
import { type Edit, splice } from '../source/splicer';
import { type Item, pair } from './blocks';
import type { Directive } from './directive';
import { closeOpenComments, uncommentCode } from './hidden-code';
import type { Reader } from './reader';
import { LINE_MARK } from './toggle-marks';
import { untoggle } from './untoggle';

/** All that can be known of a file without its symbols. */
export interface Outline {
  /** The file, with its hidden code laid open. */
  source: Source;
  language: Language;
  /** The scan of `source`, if one was made. */
  layout: Layout | undefined;
  directives: Directive[];
  items: Item[];
  notes: Note[];
}

export interface Reading {
  settings: Settings;
  reader: Reader;
  /** The result will be toggled, so nothing may be done to the text that cannot be undone. */
  reversible?: boolean;
}

/** Hidden code may hide more. Each layer costs a scan of the file. */
const MOST_LAYERS = 8;

/** From comments to paired directives. `known` spares the scan when a parser has found the comments already. */
export function outline(file: Source, language: Language, reading: Reading, known?: Comment[]): Outline {
  let source = file;
  for (let layer = 0; ; layer++) {
    const { text } = source;
    const layout = layer === 0 && known ? undefined : layoutOf(text, language, reading.reader.read);
    const comments = layout?.comments ?? known!;
    const directives = directivesOf(text, comments, reading);
    const notes: Note[] = [];
    const edits = reveal(source, comments, directives, reading, notes);
    if (!edits[0]) return { source, language, layout, directives, items: pair(source, directives, notes), notes };
    if (layer === MOST_LAYERS) {
      throw new HashifError('limit', `This code is hidden more than the limit of ${MOST_LAYERS} times over.`, {
        source,
        offset: edits[0].start,
      });
    }
    source = splice(source, edits);
  }
}

function reveal(source: Source, comments: Comment[], directives: Directive[], reading: Reading, notes: Note[]): Edit[] {
  const { settings, reader, reversible } = reading;
  const closers = closeOpenComments(source.text, comments, reader.read);
  if (closers[0] && reversible) {
    const message = `A comment left open cannot be toggled. Close it, and hide its code with \`${LINE_MARK}\`.`;
    throw new HashifError('irreversible', message, { source, offset: closers[0].start });
  }
  if (closers[0]) return closers;
  const readsMarks = settings.uncomment === LINE_MARK;
  const marks = reversible || readsMarks ? untoggle(source, comments, readsMarks, notes) : [];
  return marks[0] || reversible ? marks : uncommentCode(source.text, directives);
}

function directivesOf(text: string, comments: readonly Comment[], { reader, settings }: Reading): Directive[] {
  const directives: Directive[] = [];
  let depth = 0;
  for (const comment of comments) {
    const directive = reader.read(text, comment);
    if (!directive) continue;
    const { role, kind } = directive.spelling;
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
