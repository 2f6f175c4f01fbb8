import { textOf } from '../../compiler/core/ranges';
import { syntaxOf } from '../../compiler/javascript/parse';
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
function namesInDeadText({ file, dead }: Pick<View, 'file' | 'dead'>): Set<string> {
  return new Set(wordsIn(textOf(file.text, dead, '\n')));
}

/** JSX uses a name that it does not show: `React`, or whichever the options or a pragma choose. */
export function mayHaveJsx(text: string, filename: string): boolean {
  return syntaxOf(filename) !== 'ts' && /\/>|<\//.test(text);
}

/** Whether TypeScript calls a declaration unused that another build may need. `flagged` is the text that it marks. */
export function isNeededElsewhere(view: View, code: number, flagged: string): boolean {
  if (!UNUSED.has(code)) return false;
  const used = namesInDeadText(view);
  const declarations = flagged.startsWith('import') ? flagged.split(/\bfrom\b|=/)[0]! : flagged;
  const names = wordsIn(declarations).filter((name) => !KEYWORDS.has(name));
  return names.some((name) => used.has(name) || mayServeDeadJsx(name, view));
}

/** Any import may be the factory of JSX that only the dead text has. That of a fragment may be another than that of a tag. */
function mayServeDeadJsx(name: string, { file, dead, result }: View): boolean {
  const lost = textOf(file.text, dead, '\n');
  const isMissed = !mayHaveJsx(result.text, file.filename) || (lost.includes('</>') && !result.text.includes('</>'));
  const imports = result.text.match(/^\s*import\b[^'"]*/gm) ?? [];
  return mayHaveJsx(lost, file.filename) && isMissed && imports.some((each) => wordsIn(each).includes(name));
}

/** Whether an error may come only of a block that is not complete yet. */
export function followsFromFault({ fault }: View, code: number): boolean {
  return REDECLARED.has(code) && (fault?.code === 'unpaired' || fault?.code === 'unclosed');
}

/** Whether an error may come only of added text that a projection has put at its end. */
export function followsFromAppendix({ file }: View, projection: string, code: number, flagged: string): boolean {
  return USED_EARLY.has(code) && wordsIn(projection.slice(file.text.length)).includes(flagged);
}
