import { textOf } from '../../compiler/core/ranges';
import { wordsIn } from '../../compiler/javascript/words';
import type { View } from '../view/view';

/** What TypeScript says of a name that is declared and never read. */
const UNUSED = new Set([6133, 6138, 6192, 6196, 6198, 6199, 6205]);

/** What it says when it sees two branches that declare one name. */
const REDECLARED = new Set([1117, 2300, 2323, 2393, 2403, 2440, 2451, 2528, 2717, 17001]);

/** What it says of a name that is used above its declaration. */
const USED_EARLY = new Set([2448, 2449, 2450, 2454]);

const KEYWORDS = new Set(['import', 'type', 'as', 'const', 'let', 'var']);

/** The names that the dead text of a file may use. */
export function namesInDeadText({ file, dead }: Pick<View, 'file' | 'dead'>): Set<string> {
  const text = textOf(file.text, dead, '\n');
  return new Set([...wordsIn(text), ...(/<[A-Za-z>]/.test(text) ? ['React'] : [])]);
}

/** Whether TypeScript calls a declaration unused that another build may need. `flagged` is the text that it marks. */
export function isNeededElsewhere(view: View, code: number, flagged: string): boolean {
  if (!UNUSED.has(code)) return false;
  const used = namesInDeadText(view);
  const declarations = flagged.startsWith('import') ? flagged.split(/\bfrom\b|=/)[0]! : flagged;
  return wordsIn(declarations).some((name) => used.has(name) && !KEYWORDS.has(name));
}

/** Whether an error may come only of a block that is not complete yet. */
export function followsFromFault({ fault }: View, code: number): boolean {
  return REDECLARED.has(code) && (fault?.code === 'unpaired' || fault?.code === 'unclosed');
}

/** Whether an error may come only of added text that a projection has put at its end. */
export function followsFromAppendix({ file }: View, projection: string, code: number, flagged: string): boolean {
  return USED_EARLY.has(code) && wordsIn(projection.slice(file.text.length)).includes(flagged);
}
