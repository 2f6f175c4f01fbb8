import { type Comment, scanText } from '../../compiler/1-scan/language';
import { isLineMark, unmark } from '../../compiler/1-scan/toggle-marks';
import { blocksIn } from '../../compiler/2-parse/blocks';
import type { Unit } from '../../compiler/2-parse/unit';
import { Planner } from '../../compiler/3-plan/planner';
import { Symbols } from '../../compiler/3-plan/symbols';
import type { Context } from '../../compiler/3-plan/types';
import { textEditsOf } from '../../compiler/5-text/edits';
import { strip } from '../../compiler/5-text/outputs';
import { HashifError } from '../../compiler/core/diagnostics';
import type { Range } from '../../compiler/core/ranges';
import { Source } from '../../compiler/core/source';
import { parseFile } from '../../compiler/pipeline/preprocess';
import { Retirement } from './handlers';
import { assertSameBuilds } from './verify';

/**
 * A file without the symbols of `known`: what they decide is decided, and all else stays. For any values of the other
 * symbols it builds what the file built. Where that is not certain, this throws.
 */
export function retireSymbols(file: Source, known: Record<string, unknown>, base: Context): Source {
  const settings = { ...base.settings, symbols: known, env: [], strict: false, verbose: false };
  const context = { ...base, settings, pick: undefined, keepsHidden: true };
  const texts = [file.text, ...settings.markers.map(({ when }) => String(when))];
  const unit = Object.keys(known).some((name) => texts.some((text) => text.includes(name)))
    ? parseFile(file, context)
    : undefined;
  if (!unit) return file;
  const retirement = new Retirement(
    new Symbols(settings),
    new Symbols({ ...base.settings, symbols: { ...base.settings.symbols, ...known } }),
  );
  const planned = new Planner(unit.source, context, retirement).plan(unit);
  if (planned.expanded === unit.source && planned.drops.length === 0) return file;

  assertNoMarks(unit, retirement);
  const result = strip(textEditsOf(planned, scanText(planned.expanded.text, unit.language, context.lexer)));
  const retired = new Source(result.text, file.filename, file.legacy);
  assertCommentsStay(result, unit, parseFile(retired, context));
  assertSameBuilds(file, result, retirement, unit, { ...context, keepsHidden: false });
  return retired;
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
      'A toggle has hidden this, and nothing could bring it back. Toggle the file with `--in-place` to a build that has it, or take the mark off.',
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
