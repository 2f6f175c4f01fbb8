import type { Position, Source } from './source';

const LINES_AROUND = 2;
const WIDTH = 160;

/** The lines around a position, with a caret. Long lines are cut to a window, for a minified file may be one line. */
export function codeFrame(source: Source, { line, column }: Position): string {
  const left = column < WIDTH ? 0 : column - WIDTH / 2;
  const gutter = String(line + LINES_AROUND).length;
  const rows: string[] = [];
  for (let number = Math.max(1, line - LINES_AROUND); number <= line + LINES_AROUND; number++) {
    const shown = source.line(number)?.slice(left, left + WIDTH);
    if (shown === undefined) break;
    rows.push(`${number === line ? '>' : ' '} ${String(number).padStart(gutter)} | ${shown}`.trimEnd());
    if (number !== line) continue;
    const indent = shown.slice(0, column - left).replace(/[^\t\uFEFF]/g, ' ');
    rows.push(`  ${' '.repeat(gutter)} | ${indent}^`);
  }
  return rows.join('\n');
}
