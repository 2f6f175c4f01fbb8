import { CODES } from './codes';
import type { Note } from './diagnostics';
import type { Settings } from './options';

const IGNORE = /(?:\/[/*]|<!--|#|--|;|^\s*\*)[\s*]*hashif-ignore(?![\w-])((?:[ \t,]+[a-z][\w-]*\w)*)/i;

/** Gives notes the severity that `rules` and `strict` ask for, and leaves out those that the user has silenced. */
export function applyRules(notes: readonly Note[], settings: Settings): Note[] {
  return notes.flatMap((note) => {
    const rule = settings.rules.get(note.code);
    if (rule === 'off' || isIgnored(note)) return [];
    if (note.severity === 'info') return [note];
    return [{ ...note, severity: rule ?? (settings.strict && !isAdvice(note, settings) ? 'error' : note.severity) }];
  });
}

/** Whether a note fails nothing: neither a build under `strict`, nor `check`. */
export function isAdvice({ code, severity }: Note, { rules }: Settings): boolean {
  const rule = rules.get(code);
  if (severity === 'info' || rule) return severity === 'info' || rule === 'warning';
  // What is mostly advice is given as an error where it is certain.
  return severity !== 'error' && (CODES.advice as readonly string[]).includes(code);
}

/** A comment `hashif-ignore` on the line above silences the codes that it lists, or all if it lists none. */
function isIgnored({ code, source, offset, anchor }: Note): boolean {
  return [offset, anchor ?? offset].some((at) => {
    const origin = source.origin(at);
    const above = origin.source.line(origin.source.position(origin.offset).line - 1) ?? '';
    const listed = above.includes('hashif-ignore') ? IGNORE.exec(above)?.[1] : undefined;
    return listed !== undefined && (listed === '' || listed.split(/[\s,]+/).includes(code));
  });
}

/** For notes that are about to be shown: leaves out those about a symbol that the user has been told of. */
export function withoutRepeats(notes: readonly Note[], { allBuilds }: Settings): Note[] {
  return notes.filter(({ symbol, severity }) => {
    if (symbol === undefined || !allBuilds || severity === 'error') return true;
    const isNew = !allBuilds.reportedSymbols.has(symbol);
    allBuilds.reportedSymbols.add(symbol);
    return isNew;
  });
}
