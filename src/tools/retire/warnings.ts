import type { Language } from '../../compiler/1-scan/language';
import type { Unit } from '../../compiler/2-parse/unit';
import { Symbols } from '../../compiler/3-plan/symbols';
import type { Context } from '../../compiler/3-plan/types';
import { liveScript, type TextEdits } from '../../compiler/5-text/edits';
import { AllBranches } from '../../compiler/6-verify/all-branches';
import { capturedCode } from '../../compiler/6-verify/captured';
import { leftoversOf } from '../../compiler/6-verify/leftovers';
import { missingNames } from '../../compiler/6-verify/missing-names';
import { likelySlip } from '../../compiler/conditions/warnings';
import type { Note } from '../../compiler/core/diagnostics';
import { covering, touches } from '../../compiler/core/ranges';
import { LENIENT, tryParse } from '../../compiler/javascript/parse';
import { survey } from '../check/conditions';
import { namesIn } from './simplify';

// Once a file is rewritten, no build can warn of the text that is gone. So `retire` must do it.

/** What a build would find in the result: directives that were not read, captured statements and missing names. */
export function warningsOf(edits: TextEdits, language: Language, context: Context): Note[] {
  const { expanded, comments, drops } = edits;
  for (const comment of comments) context.lexer.tokenOf(expanded.text, comment);
  const notes = leftoversOf({ expanded, language, comments, drops, scan: () => edits }, context);
  for (const script of edits.scripts) {
    const { parse, fragment } = script;
    if (!parse || !touches(drops, script) || covering(drops, script)) continue;
    const live = liveScript(script, edits);
    const tree = tryParse(live.text, parse, LENIENT);
    if (!tree) continue;
    const built = { root: tree.program, source: live };
    notes.push(...capturedCode(script, edits, built));
    if (!fragment) notes.push(...missingNames(built, new AllBranches(script, expanded, parse), drops));
  }
  return notes;
}

/** The symbols that the directives of a file name, with a warning for each unknown one that is a slip of a retired one. */
export function symbolsOf(unit: Unit, retired: string[], context: Context): { symbols: string[]; slips: Note[] } {
  const { asked, defined } = survey(unit, context, { followsIncludes: false });
  const configured = new Symbols(context.settings);
  const symbols = new Set(defined.keys());
  const slips: Note[] = [];
  for (const { condition, directive, source } of asked) {
    for (const name of namesIn(condition.node)) {
      symbols.add(name);
      const message = !configured.has(name) && !defined.has(name) && likelySlip(name, retired);
      if (message)
        slips.push({ severity: 'warning', code: 'doubtful-condition', message, source, offset: directive.start });
    }
  }
  return { symbols: [...symbols], slips };
}

/** Whether a note is about a directive that names a symbol and was not read. */
export function isUnreadUseOf(name: string, { code, source, offset }: Note): boolean {
  const isUnread = code === 'skipped' || code === 'in-literal' || code === 'near-miss';
  return isUnread && wordsOf(source.line(source.position(offset).line)!).includes(name);
}

/** The words of a text that may be symbols, such as `DEBUG` or `my-flag`. */
export function wordsOf(text: string): string[] {
  return text.match(/[\p{ID_Continue}$]+(?:-[\p{ID_Continue}$]+)*/gu) ?? [];
}
