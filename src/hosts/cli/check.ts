import { checkSource } from '../../check/check';
import type { Call } from './arguments';
import { groupsOf } from './builds';
import { Findings } from './findings';
import { decodeInput, sourcesOf } from './inputs';
import type { Setup } from './setup';
import { eachInput, plural } from './terminal';

/** `hashif check` */
export async function check(call: Call, setup: Setup): Promise<boolean> {
  const groups = groupsOf(call, setup);
  const inputs = (await sourcesOf(call)).filter((input) => groups.some(({ takes }) => takes(input)));
  const findings = new Findings(call, groups[0]!.context.settings);
  const unknown = new Set<string>();
  const readAll = eachInput(
    inputs,
    (input) => {
      const decoded = decodeInput(input, input.read(), setup.context.settings);
      for (const { context, configurations } of decoded ? groups.filter(({ takes }) => takes(input)) : []) {
        for (const note of checkSource(decoded!.source, context, configurations)) {
          // One symbol that no build defines is one fault, in however many files it is used.
          if (note.code !== 'unknown-symbol' || unknown.size < unknown.add(note.message).size) findings.add(note);
        }
      }
    },
    (note) => findings.add(note),
  );
  return findings.finish(`${plural(inputs.length, 'file')}`) && readAll;
}
