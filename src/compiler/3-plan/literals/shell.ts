import { lineStart } from '../../core/lines';

// Quotes keep a word from being split or expanded, but not from being run. That depends on where it stands.

/** What ends one command and starts another. */
const SEPARATOR = /[;&|(){}`]/;
const QUOTED = /'[^']*'|"(?:[^"\\]|\\.)*"|\\.|\$\{[^{}]*\}|\$\([^()]*\)|\d?>&[\d-]?|&>/g;
/** What may come before the name of a command: keywords, assignments and redirections. */
const BEFORE_COMMAND = /^(?:\s*(?:(?:if|then|elif|else|while|until|do|time|!)(?=\s)|\w+\+?=\S*|\d*[<>]+\s*\S+))*\s*/;
/** Commands that run their arguments, or assign to the variable that one names. */
const RUNS_ARGUMENTS =
  /^(?:\S*\/)?(?:eval|exec|source|\.|command|builtin|env|sudo|su|doas|nohup|nice|timeout|xargs|watch|ssh|trap|alias|let|export|declare|typeset|local|readonly|\w{0,4}sh)\s|\s(?:-\w*c|-exec|--eval)\s+$/;
/** In `LIST=(`, each word is data. */
const IN_ARRAY = /\w\+?=\([^()]*$/;
const LONGEST_ARRAY = 2000;

export function asShellWord(text: string): string {
  return `'${text.replaceAll("'", `'\\''`)}'`;
}

/** Where the value for a comment must start. In `MODE= # #echo MODE` the blank goes, or the value would be a command. */
export function startOfShellValue(text: string, comment: number): number {
  const blanks = /(?<=\w\+?=)[ \t]+$/.exec(text.slice(Math.max(0, comment - 100), comment));
  return comment - (blanks?.[0].length ?? 0);
}

/** Throws unless a word at this place is certain to be data. */
export function assertShellData(text: string, comment: number): void {
  let start = lineStart(text, comment);
  while (/\\\r?\n$/.test(text.slice(Math.max(0, start - 3), start))) start = lineStart(text, start - 2);
  const line = text
    .slice(start, comment)
    .replace(/\\\r?\n/g, ' ')
    .replace(QUOTED, '_');
  const command = line.split(SEPARATOR).at(-1)!.replace(BEFORE_COMMAND, '');
  const isAssigned = startOfShellValue(text, comment) < comment && !/^(?:eval|alias|trap|ssh|let)\s/.test(command);
  const before = text
    .slice(Math.max(0, comment - LONGEST_ARRAY), comment)
    .replace(/(?<=^|\s)#.*/g, '')
    .replace(QUOTED, '_');
  if (isAssigned || IN_ARRAY.test(before) || (command !== '' && !RUNS_ARGUMENTS.test(command))) return;
  throw new TypeError('the shell could run it as a command here. Assign it first, as in `NAME= # #echo NAME`');
}
