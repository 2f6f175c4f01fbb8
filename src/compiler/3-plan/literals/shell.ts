// Quotes keep a word from being split or expanded, but not from being run. That depends on where it stands.

/** So much of the text before a value is looked at. */
const LOOK_BACK = 4000;

/** In the order in which the shell sees them: an escape, quotes, an expansion, a redirection of a descriptor, a comment. */
const OPAQUE = /\\[^]|'[^']*'|"(?:[^"\\]|\\[^])*"|\$\{[^{}]*\}|\$\([^()]*\)|\d?[<>]&[\d-]|&(?=>)|(?<=^|\s)#.*/g;
/** What ends one command and starts another. */
const SEPARATOR = /[;&|(){}`\n]/;
/** Keywords, assignments, redirections, and commands that only pass the rest on to be run. */
const BEFORE_COMMAND =
  /^(?:\s*(?:(?:if|then|elif|else|while|until|do|!|time|exec|command|builtin|env|sudo|nohup|setsid)(?=\s)|\w+\+?=\S*|\d*[<>]+\s*\S+))*\s*/;
/** Anything else, such as `$SUDO`, `"eval"` or an option of `sudo`, leaves open what will be run. */
const PLAIN_COMMAND = /^[\w./~][\w./~+:-]*\s/;
/** The commands that run their arguments, or evaluate them. */
const RUNS_ARGUMENTS = [
  /^(?:eval|alias|trap|let|test|source|\.|su|doas|ssh|nice|timeout|xargs|watch|flock|stdbuf|chroot|strace|parallel|awk|sed)\s/,
  /^(?:export|declare|typeset|local|readonly|read|unset)\s/, // they take the name of a variable, with an index to evaluate
  /^(?:(?:ba|da|k|z|fi)?sh|node|deno|bun|perl|ruby|php|python[\d.]*)\s+(?:-|$)/, // an interpreter without a script
  /\s(?:-exec\w*|--eval|(?:ba|da|k|z)?sh\s+-\w*c)\s+(?:\w+=\s*)?$/,
];
/** `export NAME= `, but not `declare -a NAME= `, which evaluates the value. */
const DECLARATION = /^(?:export|declare|typeset|local|readonly)\s+(?:-[rxg]+\s+)*(?:\w+=\S*\s+)*\w+\+?=\s*$/;
/** In `LIST=(`, each word is data. */
const IN_ARRAY = /\w\+?=\([^()]*$/;

export function asShellWord(text: string): string {
  return `'${text.replaceAll("'", `'\\''`)}'`;
}

/** Where the value for a comment must start. In `MODE= # #echo MODE` the blank goes, or the value would be a command. */
export function startOfShellValue(text: string, comment: number): number {
  const blanks = /(?<=\w\+?=)[ \t]+$/.exec(text.slice(Math.max(0, comment - 100), comment));
  return comment - (blanks?.[0].length ?? 0);
}

/** Throws unless a word at this place is assigned, or is the argument of a command that is not known to run it. */
export function assertShellData(text: string, comment: number): void {
  const start = comment < LOOK_BACK ? 0 : text.indexOf('\n', comment - LOOK_BACK) + 1;
  const before = text.slice(Math.min(start, comment), comment).replaceAll('\r\n', '\n').replace(OPAQUE, placeholderFor);
  const command = before.split(SEPARATOR).at(-1)!.replace(BEFORE_COMMAND, '');
  const isAssigned = command === '' ? startOfShellValue(text, comment) < comment : DECLARATION.test(command);
  const withoutFolder = command.replace(/^\S*\//, '');
  const isArgument = PLAIN_COMMAND.test(command) && !RUNS_ARGUMENTS.some((pattern) => pattern.test(withoutFolder));
  if (isAssigned || isArgument || IN_ARRAY.test(before)) return;
  throw new TypeError('the shell could run it as a command here. Assign it first, as in `NAME= # #echo NAME`');
}

function placeholderFor(part: string): string {
  const isNoWord = part === '\\\n' || /^(?:#|\d?[<>]&|&)/.test(part);
  return isNoWord ? ' ' : '"';
}
