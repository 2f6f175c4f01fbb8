import { type Comment, scanText } from '../../compiler/1-scan/language';
import { isLineMark, unmark } from '../../compiler/1-scan/toggle-marks';
import { blocksIn } from '../../compiler/2-parse/blocks';
import type { Unit } from '../../compiler/2-parse/unit';
import { Planner } from '../../compiler/3-plan/planner';
import { Symbols } from '../../compiler/3-plan/symbols';
import type { Context } from '../../compiler/3-plan/types';
import { textEditsOf } from '../../compiler/5-text/edits';
import { strip } from '../../compiler/5-text/outputs';
import { HashifError, type Note } from '../../compiler/core/diagnostics';
import type { Range } from '../../compiler/core/ranges';
import { Source } from '../../compiler/core/source';
import { parseFile } from '../../compiler/pipeline/preprocess';
import { withoutDoubledBlankLines } from './blank-lines';
import { Retirement } from './handlers';
import { assertSameBuilds } from './verify';
import { isUnreadUseOf, symbolsOf, warningsOf } from './warnings';

export interface Retired {
  /** The new text, which knows where each of its parts came from. The file itself if nothing changes. */
  result: Source;
  /** What a build would have warned of, at places in the original. */
  notes: Note[];
  /** The symbols that the directives of the original name, and the retired ones that an unread directive names. */
  symbols: string[];
}

/**
 * A file without the symbols of `known`: what they decide is decided, and all else stays. For any values of the other
 * symbols it builds what the file built. Where that is not certain, this throws.
 */
export function retireSymbols(file: Source, known: Record<string, unknown>, base: Context): Retired {
  const settings = { ...base.settings, symbols: known, env: [], strict: false, verbose: false };
  const context = { ...base, settings, pick: undefined, keepsHidden: true };
  const all = { ...base.settings, symbols: { ...base.settings.symbols, ...known }, strict: false };
  const texts = [file.text, ...settings.markers.map(({ when }) => String(when))];
  const names = Object.keys(known);
  const isConcerned = names.some((name) => texts.some((text) => text.includes(name)));
  const unit = isConcerned ? parseFile(file, context) : tryParseFile(file, context);
  if (!unit) return { result: file, notes: [], symbols: [] };
  const { symbols, slips } = symbolsOf(unit, names, { ...context, settings: all });
  if (!isConcerned) return { result: file, notes: slips, symbols };

  const retirement = new Retirement(new Symbols(settings), new Symbols(all));
  const planned = new Planner(unit.source, context, retirement).plan(unit);
  const edits = textEditsOf(planned, scanText(planned.expanded.text, unit.language, context.lexer));
  const notes = [...planned.notes, ...slips, ...warningsOf(edits, unit.language, context)];
  const unread = names.filter((name) => notes.some((note) => isUnreadUseOf(name, note)));
  const findings = { notes, symbols: [...symbols, ...unread] };
  if (planned.expanded === unit.source && planned.drops.length === 0) return { result: file, ...findings };

  assertNoMarks(unit, retirement);
  const result = withoutDoubledBlankLines(strip(edits), unit.language, context.lexer);
  assertCommentsStay(result, unit, parseFile(new Source(result.text, file.filename, file.legacy), context));
  assertSameBuilds(file, result, retirement, unit, { ...context, keepsHidden: false });
  return { result, ...findings };
}

/** A file that names no retired symbol is only searched for slips of one, so its faults are none of our business. */
function tryParseFile(file: Source, context: Context): Unit | undefined {
  try {
    return parseFile(file, context);
  } catch (error) {
    if (error instanceof HashifError) return undefined;
    throw error;
  }
}

function refuse(message: string, source: Source, offset: number): never {
  throw new HashifError('undecidable', message, { source, offset });
}

/** Text that a toggle has hidden would stay hidden for good once its block is gone. */
function assertNoMarks({ source, scan, items }: Unit, { freed }: Retirement): void {
  const blocks = blocksIn(items).map(({ branches }) => ({
    start: branches[0].head.start,
    end: branches.at(-1)!.tail.end,
  }));
  const isFree = (mark: Range): boolean => {
    const around = (ranges: Range[]): number =>
      ranges.filter(({ start, end }) => start <= mark.start && mark.end <= end).length;
    return around(blocks) === around(freed) && (around(freed) > 0 || !isLineMark(source.text, mark));
  };
  const isMark = (comment: Comment): boolean =>
    !comment.token && (isLineMark(source.text, comment) || unmark(source.text, comment) !== undefined);
  const mark = scan!.comments.find((comment) => isMark(comment) && isFree(comment));
  if (mark)
    refuse(
      '`--in-place` has commented this out, and nothing could bring it back. Run `hashif --in-place` on the file for a build that has it, or take the mark off.',
      source,
      mark.start,
    );
}

/** A comment that is left open over code has been closed for reading. That must not show in a directive that stays. */
function assertCommentsStay(result: Source, { source }: Unit, retired: Unit | undefined): void {
  const written = new Set(source.pieces?.filter(({ copied }) => !copied).map(({ at }) => at));
  for (const { start, end } of written.size > 0 ? (retired?.directives ?? []) : []) {
    for (let offset = start; offset < end; offset++) {
      if (written.has(result.origin(offset, source).offset))
        refuse(
          'This comment is left open over code, and would have to be closed. Close it, and hide its code with `#code`.',
          result,
          start,
        );
    }
  }
}
