import { resolve } from 'node:path';
import { type Note, toDiagnostic } from '../../compiler/core/diagnostics';
import { checkSource } from '../../tools/check/check';
import { type Call, UsageError } from './arguments';
import { groupsOf } from './builds';
import { Findings } from './findings';
import { decodeInput, sourcesOf } from './inputs';
import type { Setup } from './setup';
import { eachInput, plural } from './terminal';

/** `hashif check` */
export async function check(call: Call, setup: Setup): Promise<boolean> {
  if (call.project !== undefined && !call.types) throw new UsageError('`--project` goes with `--types`.');
  const groups = groupsOf(call, setup);
  const findings = new Findings(call, groups[0]!.context.settings);
  const sources = await sourcesOf(call.types && call.paths.length === 0 ? { paths: ['.'] } : call);
  const inputs = sources.filter((input) => groups.some(({ takes }) => takes(input)));
  const types = call.types ? await (await import('./types.js')).typeNotesOf(call, setup) : undefined;
  const typeNotes = new Map<string, Note[]>();
  for (const note of types?.notes ?? []) typeNotes.set(placeOf(note), [...(typeNotes.get(placeOf(note)) ?? []), note]);

  const unknown = new Set<string>();
  const add = (note: Note): void => {
    // What both have found is told once: by TypeScript if it is about the code, and by us if about a directive.
    const twins = typeNotes.get(placeOf(note));
    if (twins?.some(({ details }) => details) && (note.code === 'undeclared' || note.code === 'syntax')) return;
    if (twins?.every(({ details }) => !details)) typeNotes.delete(placeOf(note));
    // One symbol that no build defines is one fault, in however many files it is used.
    if (note.code !== 'unknown-symbol' || unknown.size < unknown.add(note.message).size) findings.add(note);
  };
  const readAll = eachInput(
    inputs,
    (input) => {
      const decoded = decodeInput(input, input.read(), setup.context.settings);
      for (const { context, configurations } of decoded ? groups.filter(({ takes }) => takes(input)) : [])
        checkSource(decoded!.source, context, configurations).forEach(add);
    },
    add,
  );
  for (const note of [...typeNotes.values()].flat()) findings.add(note);
  const scope = plural(inputs.length, 'file') + (types ? ` and the types of ${plural(types.count, 'build')}` : '');
  return findings.finish(scope) && readAll;
}

function placeOf(note: Note): string {
  const { filename, loc } = toDiagnostic(note);
  return `${resolve(filename)}:${loc.line}:${loc.column}`;
}
