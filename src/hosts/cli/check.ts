import { checkSource } from '../../check/check';
import { type Note, toDiagnostic } from '../../core/diagnostics';
import { isAdvice } from '../../core/rules';
import type { Call } from './arguments';
import { decodeInput, inputsOf } from './inputs';
import type { Setup } from './setup';
import { eachInput, plural, printNote } from './terminal';

/** `hashif check` */
export async function check(call: Call, { context, project }: Setup): Promise<boolean> {
  const inputs = await inputsOf(call);
  const notes: Note[] = [];
  const report = (note: Note): void => {
    notes.push(note);
    if (!call.json) printNote(note, process.stdout);
  };
  const readAll = eachInput(
    inputs,
    (input) => {
      const decoded = decodeInput(input, input.read(), context.settings);
      if (decoded) checkSource(decoded.source, context, project.options.configurations).forEach(report);
    },
    report,
  );

  const faults = notes.filter((note) => !isAdvice(note, context.settings)).length;
  const advice = notes.filter(({ severity }) => severity !== 'info').length - faults;
  const summary = `${faults === 0 ? 'No faults' : plural(faults, 'fault')} in ${plural(inputs.length, 'file')}${advice > 0 ? `, and ${plural(advice, 'warning')}` : ''}.`;
  process.stdout.write(`${call.json ? JSON.stringify(notes.map(toDiagnostic), null, 2) : summary}\n`);
  return readAll && faults === 0;
}
