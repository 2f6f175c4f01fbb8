import { scanText } from '../1-scan/language';
import type { Unit } from '../2-parse/unit';
import type { Context, Plan } from '../3-plan/types';
import { codeOf, liveScript, type TextEdits, textEditsOf } from '../5-text/edits';
import type { Render } from '../5-text/outputs';
import { capturedStatements } from '../6-verify/captured';
import { leftoversOf } from '../6-verify/leftovers';
import { remoteImports } from '../6-verify/remote-imports';
import type { Note } from '../core/diagnostics';
import type { Source } from '../core/source';

export interface AppliedToText {
  result: Source;
  edits: TextEdits;
  notes: Note[];
}

/** The one way from a plan to edited text: resolve the one-line directives, repair, render, verify. */
export function applyToText(planned: Plan, unit: Unit, context: Context, render: Render): AppliedToText {
  const { expanded } = planned;
  const { lexer } = context;
  const { language } = unit;
  const scan = (expanded === unit.source && unit.scan) || scanText(expanded.text, language, lexer);
  if (scan !== unit.scan) for (const comment of scan.comments) lexer.tokenOf(expanded.text, comment);
  const edits = textEditsOf(planned, scan);
  const [script] = scan.scripts;
  if (script?.start === 0 && script.parse && !script.sure && context.pick === undefined) {
    const { verifyGuesses } = require('../6-verify/guesses') as typeof import('../6-verify/guesses');
    verifyGuesses(liveScript(script, edits), script.parse, planned, language, lexer);
  }
  const notes = planned.notes.concat(edits.notes);
  const add = (more: Note[]): void => more.forEach((note) => notes.push(note));
  for (const each of scan.scripts) if (each.parse) add(capturedStatements(codeOf(each, edits), expanded));
  if (language.underlying) add(remoteImports(edits));
  add(leftoversOf({ expanded, language, comments: scan.comments, drops: edits.drops, scan: () => scan }, context));
  return { result: render(edits, unit), edits, notes };
}
