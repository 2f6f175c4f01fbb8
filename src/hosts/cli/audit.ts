import { UsageError } from '../../project/files/errors';
import { auditProject } from '../../tools/audit/project';
import type { Call } from './arguments';
import { Findings } from './findings';
import { inputsOf, sourcesOf } from './inputs';
import type { Setup } from './setup';
import { plural } from './terminal';

/** `hashif audit` */
export async function audit(call: Call, setup: Setup): Promise<boolean> {
  if (call.paths.length === 0 || call.src.length === 0)
    throw new UsageError('Name the built files and their sources, as in `hashif audit dist --src src`.');
  const findings = new Findings(call, setup.context.settings);
  const built = { paths: call.paths, files: await inputsOf(call) };
  const source = { paths: call.src, files: await sourcesOf({ paths: call.src }) };

  const { searched, archives, branches, withoutWitness, readAll } = auditProject(
    built,
    source,
    setup,
    findings.reporter,
  );
  const unopened = archives > 0 ? ` ${plural(archives, 'archive')} could not be looked into.` : '';
  const remark = ` Losing branches: ${branches}, of which ${withoutWitness} without a witness that survives a minifier.${unopened}`;
  return findings.finish(plural(searched, 'built file'), { noun: 'leak', remark }) && readAll;
}
