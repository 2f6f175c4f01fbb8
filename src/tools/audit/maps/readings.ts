import { blank } from '../../../compiler/5-text/outputs';
import { type Range, rangeAt, union } from '../../../compiler/core/ranges';
import type { Source } from '../../../compiler/core/source';
import { safeName } from '../../../project/copy/location';
import { sourceOnDisk } from '../../../project/files/read';
import type { ModuleGraph } from '../../../project/graph/graph';
import type { Module } from '../../../project/graph/modules';
import { Lines } from './lines';
import { isWithinWord, type Mapping, type Part } from './mappings';
import { offsetsByMovedLines } from './moved-lines';
import type { Identity } from './names';

// A map's lines and columns count in whatever text the bundler was given. That may be the file as it is on disk, or the
// file with some text blanked, as in a copy of `hashif run`. A reading takes one such text for it.

export interface Reading {
  /** The offsets in the file that built code comes from. */
  offsets: number[];
  /** They are all there are. Otherwise the reading can show a leak, but not that anything is absent. */
  isExact: boolean;
}

/** More mappings than this share, in the middle of a word or past the end of a line, show another text. */
const MOST_ASTRAY = 0.1;

/** For each file of the project that a part is or may be from, the readings that fit. */
export function readingsOf(part: Part, identity: Identity, graphs: ModuleGraph[]): [string, Reading[]][] {
  const { mappings, content } = part;
  if (identity.isSource) {
    const module = graphs[0]!.moduleAt(identity.path!);
    const exact = exactReadings(mappings, content, module, graphs, identity.copy);
    // Where the text is the file's own and does not fit, it is the mappings that are wrong.
    const isRewritten = exact.length === 0 && content !== undefined && content !== module.file.text;
    const offsets = isRewritten ? offsetsByMovedLines(mappings, content, module) : undefined;
    return [[module.path, offsets ? [{ offsets, isExact: false }] : exact]];
  }

  // A file that `--out-dir` has written is known by its text. Another of the same name may be a compiled form of ours.
  const text = content ?? (identity.path && sourceOnDisk(identity.path)?.text);
  const all = identity.candidates.map((path): [string, Reading[]] => [
    path,
    text === undefined ? [] : exactReadings(mappings, text, graphs[0]!.moduleAt(path), graphs),
  ]);
  const fitting = all.filter(([, readings]) => readings.length > 0);
  return fitting.length === 1 ? fitting : all.map(([path]) => [path, []]);
}

/** `content` is the text that the map says it was made from, and `copy` the name of the copy in which it was made. */
function exactReadings(
  mappings: Mapping[],
  content: string | undefined,
  module: Module,
  graphs: ModuleGraph[],
  copy?: string,
): Reading[] {
  const { file, path, applied } = module;
  const ofCopy = graphs.filter(({ build }) => copy === safeName(build.name ?? 'default'));
  const blanked = (applied ? (ofCopy.length > 0 ? ofCopy : graphs) : [])
    .flatMap((graph) => graph.moduleAt(path).applied ?? [])
    .map(({ edits }) => blank(edits));
  const given = content === undefined ? undefined : new Lines(content);
  let texts = ofCopy.length > 0 && blanked.length > 0 ? blanked : [file, ...blanked];
  if (given) texts = [file, ...blanked].filter(({ text }) => isMaskOf(given, new Lines(text))).slice(0, 1);
  return texts.flatMap((text) => follow(mappings, text, given, module) ?? []);
}

/** What other preprocessors leave of a line that they remove: nothing, or a row of slashes. */
const FILLER = /^[\s/]*$/;
const MAP_LINK = /^\s*\/[/*]# sourceMappingURL=/;

/** Whether each line of `given` is that of `own`, or is that with parts blanked, as by `redact` or another preprocessor. */
function isMaskOf(given: Lines, own: Lines): boolean {
  for (let line = 0; line < given.count; line++) {
    const [text, original] = [given.at(line), own.at(line)];
    if (text === original || FILLER.test(text) || MAP_LINK.test(text)) continue;
    if (text.split('').some((each, column) => each !== ' ' && each !== original[column])) return false;
  }
  return own.count <= given.count + 1;
}

/** Nothing if the mappings do not fit `source`. With no text `given` in the map, only they can show that. */
function follow(mappings: Mapping[], source: Source, given: Lines | undefined, module: Module): Reading | undefined {
  const own = new Lines(source.text);
  const text = given ?? own;
  const directives = directivesOf(module);
  const offsets: number[] = [];
  let astray = 0;
  for (const { line, column } of mappings) {
    // A bundler maps the code that it wraps a module in to the module's start, whatever stands there.
    if (line === 0 && column === 0) continue;
    const token = text.tokenAt(line, column);
    const isOnEmptyLine = typeof token === 'string' && text.at(line).trim() === '';
    if (line > text.count || (!given && isOnEmptyLine && line < text.count - 1)) return undefined;
    if (token === 'outside' || (token !== 'end' && isWithinWord(text.text, token))) astray++;
    if (typeof token === 'string' || (given && FILLER.test(given.at(line)))) continue;
    const { source: origin, offset } = source.origin(own.startOf(line) + token - text.startOf(line));
    // A directive may have added this text.
    if (origin !== module.file || origin.text[offset] !== text.text[token]) continue;
    if (rangeAt(directives, offset)) return undefined;
    offsets.push(offset);
  }
  return astray > mappings.length * MOST_ASTRAY ? undefined : { offsets, isExact: true };
}

/** The comments of the directives that come to nothing in the built code, as ranges of the file. */
function directivesOf({ applied }: Module): Range[] {
  if (!applied) return [];
  const { directives, source } = applied.unit;
  return union(
    directives
      .filter(({ spelling }) => spelling.role !== undefined || spelling.kind === 'one-line')
      .map(({ comment }) => ({
        start: source.origin(comment.start).offset,
        end: source.origin(comment.end - 1).offset + 1,
      })),
  );
}
