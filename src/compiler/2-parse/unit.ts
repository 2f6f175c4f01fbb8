import { assertOneReading } from '../1-scan/code-pages';
import { type Comment, type Language, type Scan, scanText } from '../1-scan/language';
import { HIDDEN_CODE } from '../1-scan/spellings';
import { LINE_MARK } from '../1-scan/toggle-marks';
import { HashifError, type Note } from '../core/diagnostics';
import { lineEnd, lineStart } from '../core/lines';
import { rangeAt } from '../core/ranges';
import type { Source } from '../core/source';
import { type Edit, splice } from '../core/splicer';
import { type Directive, type Item, pair } from './blocks';
import { closeOpenComments, splitComments, uncommentCode } from './hidden-code';
import type { ParseOptions } from './options';
import { untoggle, withLoneMarks } from './untoggle';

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

/** Hidden code may hide more. Each layer costs a scan of the file. */
const MOST_LAYERS = 8;

/** From comments to paired directives. `known` spares the scan when a parser has scan the comments already. */
export function parseUnit(file: Source, language: Language, options: ParseOptions, known?: Comment[]): Unit {
  if (file.legacy) assertOneReading(file, language, options.lexer);
  let source = file;
  let isUncommented = false;
  for (let layer = 0; ; layer++) {
    const { text } = source;
    const scan = layer === 0 && known ? undefined : scanText(text, language, options.lexer, horizonOf(text, options));
    const comments = scan?.comments ?? known!;
    const directives = directivesOf(text, comments, options, isUncommented);
    const notes: Note[] = [];
    const edits = reveal({ source, language, scan, directives, notes }, comments, options);
    if (!edits[0]) return { source, language, scan, directives, items: pair(source, directives, notes), notes };
    if (layer === MOST_LAYERS) {
      throw new HashifError('limit', `This code is hidden more than the limit of ${MOST_LAYERS} times over.`, {
        source,
        offset: edits[0].start,
      });
    }
    isUncommented ||= directives.some(({ spelling, start }) => spelling === HIDDEN_CODE && start === edits[0]!.start);
    source = splice(source, edits);
  }
}

/** Toggle marks may stand anywhere, and what is not picked is dropped to the end. */
function horizonOf(
  text: string,
  { settings, lexer, reversible, keepsHidden, needsAllComments, pick }: ParseOptions,
): number {
  const needsAll = reversible ?? keepsHidden ?? needsAllComments ?? pick ?? settings.uncomment;
  return needsAll === undefined ? lexer.hint.horizonIn(text) : text.length;
}

/** The edits that lay one layer of hidden code open. */
function reveal(
  { source, language, directives, notes }: Omit<Unit, 'items'>,
  comments: Comment[],
  options: ParseOptions,
): Edit[] {
  const { text } = source;
  const { settings, lexer, reversible, keepsHidden } = options;
  const mixed = settings.uncomment === LINE_MARK && !keepsHidden;
  const marks =
    reversible || mixed
      ? untoggle(source, language.wasPlain ? withLoneMarks(text, comments, lexer) : comments, { mixed, notes })
      : [];
  if (marks[0]) return marks;
  const closers = closeOpenComments(text, comments, lexer);
  const splits = closers[0] ? [] : splitComments(text, comments, options);
  // A comment that two conditionals span comes out as two comments, which mean the same. That is not so for a tag.
  const lost = closers[0] ?? splits.find(({ start }) => rangeAt(comments, start)?.token?.spelling.kind === 'tag-line');
  if (lost && reversible) {
    const message = `A comment left open cannot be toggled. Close it, and hide its code with \`${LINE_MARK}\`.`;
    throw new HashifError('irreversible', message, { source, offset: lost.start });
  }
  return closers[0] ? closers : splits[0] || reversible || keepsHidden ? splits : uncommentCode(text, directives);
}

function directivesOf(
  text: string,
  comments: readonly Comment[],
  { lexer, settings }: ParseOptions,
  isUncommented: boolean,
): Directive[] {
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
    if (depth <= 0 && (kind === 'code' || isLabel(text, directive))) continue;
    // Where `uncomment` is a plain `//`, what it has laid open may be a comment of its own.
    if (spelling === HIDDEN_CODE && isUncommented && /^\s*(?:\/\/+|#+)\s*$/.test(prefix)) continue;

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

/** The end of an element, a rule or a function: `</div>`, `<br />`, `}` or `});`. A JSX comment has its own brace before it. */
const CLOSER = /(?:<\/[\w:.-]*\s*>|\/>|(?<!\*\/)\}[);,]*)[ \t]*\{?$/;

/** The rest of a selector, up to its rule or to the next selector: `.message {` or `> p,`. */
const SELECTOR = /^[\w\s.#:>+~*,[\]-]*(?:\{|,$)/;

function isLabel(text: string, { spelling, argument, start, comment: { site } }: Directive): boolean {
  if (!spelling.mayBeLabel) return false;
  if (argument !== '') return (site === 'css' || site === 'scss') && SELECTOR.test(argument);
  return CLOSER.test(text.slice(Math.max(0, start - 100), start));
}

/** A tag that takes its line takes the other directives on it too, but for those that others pair with. */
function withItsLine(text: string, tag: Directive, earlier: Directive[]): Directive {
  const start = lineStart(text, tag.start);
  while (earlier.length > 0 && earlier.at(-1)!.start >= start && !earlier.at(-1)!.spelling.role) earlier.pop();
  return { ...tag, start: Math.max(start, earlier.at(-1)?.end ?? 0), end: lineEnd(text, tag.end) };
}
