import { scanText } from '../1-scan/language';
import type { Unit } from '../2-parse/unit';
import type { Context, Plan } from '../3-plan/types';
import { liveScript, type TextEdits, textEditsOf } from '../5-text/edits';
import type { Render } from '../5-text/outputs';
import { verifyGuesses } from '../6-verify/guesses';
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
  const { tokenOf } = context.lexer;
  const scan = (expanded === unit.source && unit.scan) || scanText(expanded.text, unit.language, tokenOf);
  const edits = textEditsOf(planned, scan);
  const [script] = scan.scripts;
  if (script?.start === 0 && script.parse && !script.sure && context.pick === undefined)
    verifyGuesses(liveScript(script, edits), script.parse, planned, unit.language, tokenOf);
  return { result: render(edits, unit), edits, notes: [...planned.notes, ...edits.notes] };
}
