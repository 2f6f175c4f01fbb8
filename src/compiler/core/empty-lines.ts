import { beginsLine, endsLine, pastBreak, skipBlanks, skipBlanksBack } from './lines';
import type { Edit } from './splicer';

/** Joins sorted edits that touch, and widens removals that leave their lines empty to take those lines along. */
export function withEmptyLines(text: string, edits: readonly Edit[]): Edit[] {
  const result: Edit[] = [];
  for (let first = 0; first < edits.length;) {
    const { start } = edits[first]!;
    let end = start;
    let writes = false;
    let next = first;
    for (; next < edits.length && edits[next]!.start <= skipBlanks(text, end); next++) {
      end = Math.max(end, edits[next]!.end);
      writes ||= Boolean(edits[next]!.text);
    }
    if (!writes && beginsLine(text, start) && endsLine(text, end)) {
      append(result, { start: skipBlanksBack(text, start), end: pastBreak(text, skipBlanks(text, end)) });
    } else {
      for (let index = first; index < next; index++) append(result, edits[index]!);
    }
    first = next;
  }
  return result;
}

function append(edits: Edit[], { start, end, text = '' }: Edit): void {
  const last = edits.at(-1);
  if (last && start <= last.end) {
    last.end = Math.max(last.end, end);
    last.text += text;
  } else {
    edits.push({ start, end, text });
  }
}
