import { isText } from '../../compiler/1-scan/language';
import type { Kind } from '../../compiler/1-scan/token';
import { blocksIn } from '../../compiler/2-parse/blocks';
import type { Context } from '../../compiler/3-plan/types';
import { type Note, noteOf } from '../../compiler/core/diagnostics';
import { trim } from '../../compiler/core/lines';
import { type Range, rangeAt, subtract, union } from '../../compiler/core/ranges';
import { applyRules } from '../../compiler/core/rules';
import type { Source } from '../../compiler/core/source';
import { splice } from '../../compiler/core/splicer';
import { buildFile } from '../../compiler/pipeline/preprocess';
import { withoutFault } from './recovery';
import { keptOf } from '../../compiler/core/spans';
import { withoutSlidingComments } from './suppressions';

/** A file as one build has it, for tools that must go on where a build would stop. All ranges count in `file`. */
export interface View {
  file: Source;
  /** What the build makes of it. */
  result: Source;
  /** The text that the build does not have. */
  dead: Range[];
  directives: (Range & { kind: Kind; comment: Range; isQuoted: boolean })[];
  /** Outer ones first. */
  blocks: (Range & { branches: Range[] })[];
  /** The first fault that would stop the build. The rest of the view is then a best guess. */
  fault: Note | undefined;
  notes: Note[];
  dependencies: string[];
  /** The option `only` keeps the whole file out of the build, so nothing in it is an error there. */
  isAbsent?: boolean;
}

const MOST_RECOVERIES = 20;
const SWITCHES: Kind[] = ['one-line', 'tag-line', 'ignore'];

/** Nothing for a file without directives. */
export function viewOf(file: Source, context: Context): View | undefined {
  const view = recovering(file, file, context);
  return view.result === file && !view.fault && view.notes.length === 0 ? undefined : view;
}

/** A file that the build does not have at all. The rest of the view stays, so that edits still respect its directives. */
export function absentViewOf(file: Source, context: Context): View {
  const whole = { start: 0, end: file.text.length };
  const { directives, blocks } = recovering(file, file, context);
  return { ...plainView(file, splice(file, [whole])), directives, blocks, dead: [whole], isAbsent: true };
}

/** The same file with the text at some offsets live, whatever the build says. Of one block, only the first branch can be. */
export function forcedView(view: View, context: Context, offsets: readonly number[]): View {
  const { file, blocks, directives } = view;
  const rest = blocks.flatMap(({ start, end, branches }) => {
    const branch = branches.find((each) => offsets.some((offset) => each.start <= offset && offset <= each.end));
    return branch ? subtract({ start, end }, [branch]) : [];
  });
  const switches = directives.filter(({ kind }) => SWITCHES.includes(kind)).map(({ comment }) => comment);
  const { result, dead } = recovering(file, splice(file, union([...rest, ...switches])), context);
  return { ...view, result, dead: union([...dead, ...rest]) };
}

/** What an editor greys: the dead text, without the white space around it. */
export function inactiveIn({ file, dead }: View): Range[] {
  return dead.map((range) => trim(file.text, range)).filter(({ start, end }) => start < end);
}

/** Whether a cursor stands in text that the build has. */
export function isLive(view: View | undefined, offset: number): boolean {
  return !view || !(rangeAt(view.dead, offset) ?? rangeAt(view.dead, offset - 1));
}

function recovering(file: Source, edited: Source, context: Context): View {
  let fault: Note | undefined;
  let source: Source | undefined = edited;
  for (let tries = 0; source && tries < MOST_RECOVERIES; tries++) {
    try {
      return { ...faultlessView(file, source, context), fault };
    } catch (error) {
      const note = noteOf(error);
      // Code that does not parse is the compiler's to report.
      if (note.code !== 'syntax') fault ??= note;
      source = withoutFault(source, note, context);
    }
  }
  return { ...plainView(file), fault };
}

export function plainView(file: Source, result = file): View {
  return { file, result, dead: [], directives: [], blocks: [], fault: undefined, notes: [], dependencies: [] };
}

function faultlessView(file: Source, source: Source, context: Context): View {
  const built = buildFile(source, context);
  if (!built) return plainView(file, source);
  const { unit, planned, result, edits, notes } = built;
  const { expanded } = planned;
  const inFile = ({ start, end }: Range, text = unit.source): Range => ({
    start: text.origin(start).offset,
    end: text.origin(end - 1).offset + 1,
  });
  const isOwn = ({ start, end }: Range): boolean => [start, end - 1].every((at) => expanded.origin(at).source === file);
  const lost = edits.drops.filter((drop) => drop.kind !== 'directive' && isOwn(drop));
  const live = keptOf(file, result);
  const dead = union(lost.map((drop) => inFile(drop, expanded))).flatMap((range) => subtract(range, live));
  return {
    file,
    result: withoutSlidingComments(result, file, dead),
    dead,
    directives: unit.directives.map(({ spelling, comment, ...range }) => ({
      ...inFile(range),
      kind: spelling.kind,
      comment: inFile(comment),
      isQuoted: comment.quoting !== undefined || isText(comment.site),
    })),
    blocks: blocksIn(unit.items).map(({ branches }) => ({
      ...inFile({ start: branches[0].head.start, end: branches.at(-1)!.tail.end }),
      branches: branches.map(({ head, tail }) => ({ start: inFile(head).end, end: inFile(tail).start })),
    })),
    fault: undefined,
    notes: applyRules(notes, context.settings),
    dependencies: planned.dependencies,
  };
}
