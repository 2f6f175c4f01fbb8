import { scanText, type Script } from '../1-scan/language';
import type { Unit } from '../2-parse/unit';
import type { Context, Plan } from '../3-plan/types';
import { gapsOf } from '../4-resolve/gaps';
import { codeOf, liveScript, type TextEdits, textEditsOf } from '../5-text/edits';
import type { Render } from '../5-text/outputs';
import { leftoversOf } from '../6-verify/leftovers';
import { remoteImports } from '../6-verify/remote-imports';
import type { Note } from '../core/diagnostics';
import { lineStart } from '../core/lines';
import type { Source } from '../core/source';
import { expectsOperand } from '../javascript/lookbehind';
import { LENIENT, tryParse } from '../javascript/parse';

export interface AppliedToText {
  result: Source;
  edits: TextEdits;
  notes: Note[];
}

/**
 * The one way from a plan to edited text: resolve the one-line directives, repair, render, verify. A caller that parses
 * the result says so, and then asks `capturedCode` itself.
 */
export function applyToText(
  planned: Plan,
  unit: Unit,
  context: Context,
  render: Render,
  { callerParses } = { callerParses: false },
): AppliedToText {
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
  for (const each of callerParses ? [] : scan.scripts)
    if (each.parse && cutsStatementShort(each, edits)) add(capturedIn(each, edits));
  if (language.underlying) add(remoteImports(edits));
  add(leftoversOf({ expanded, language, comments: scan.comments, drops: edits.drops, scan: () => scan }, context));
  return { result: render(edits, unit), edits, notes };
}

/**
 * Whether a branch takes the `;` of a statement that still waits for an operand, as `const a =` does. Parsing each script
 * to compare its roles would make editing text many times slower, so that is done only on this sign.
 */
function cutsStatementShort(script: Script, edits: TextEdits): boolean {
  const code = codeOf(script, edits);
  return gapsOf(code).some(({ before, lost, inText }) => {
    if (!lost || inText || code.at(lost.end - 1) !== ';' || ';{})'.includes(code.at(before))) return false;
    const isCase = /^\s*(?:case|default)\b.*:$/.test(code.text.slice(lineStart(code.text, before), before + 1));
    return !isCase && expectsOperand(code.text, before);
  });
}

function capturedIn(script: Script, edits: TextEdits): Note[] {
  const { capturedCode } = require('../6-verify/captured') as typeof import('../6-verify/captured');
  const source = liveScript(script, edits);
  const root = tryParse(source.text, script.parse!, LENIENT)?.program;
  return root ? capturedCode(script, edits, { root, source }) : [];
}
