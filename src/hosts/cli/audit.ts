import { existsSync } from 'node:fs';
import { relative } from 'node:path';
import { toDiagnostic } from '../../compiler/core/diagnostics';
import { groupBy } from '../../compiler/core/groups';
import { outputsOf } from '../../project/config/build';
import { UsageError } from '../../project/files/errors';
import { type Audited, auditProject } from '../../tools/audit/audit';
import type { Call } from './arguments';
import { Findings } from './findings';
import { inputsOf, sourcesOf } from './inputs';
import { assertNoBuildAmong, buildsOf, type Setup } from './setup';
import { plural, unresolvedRemark } from './terminal';

const MOST_REASONS = 5;

/** `hashif audit` */
export async function audit(call: Call, setup: Setup): Promise<boolean> {
  const least = leastShareOf(call);
  assertNoBuildAmong(call.paths, setup);
  const paths = call.paths.length > 0 ? call.paths : outputsOf(setup.project).map((path) => relative('.', path));
  if (paths.length === 0)
    throw new UsageError('Name the built files, as in `hashif audit dist`, or set the option `outputs`.');
  const unbuilt = call.paths.length > 0 ? undefined : paths.find((path) => !existsSync(path));
  if (unbuilt) throw new UsageError(`There is no file or folder ${unbuilt}, which \`outputs\` names. Build first.`);
  const findings = new Findings(call, setup.context.settings);
  const built = { paths, files: await inputsOf({ ...call, paths }, { withPackages: true }) };
  const source = call.src.length > 0 ? { paths: call.src, files: await sourcesOf({ paths: call.src }) } : undefined;

  const audited = auditProject(built, source, buildsOf(call, setup), findings.reporter);
  const total = audited.leaked + audited.verified.length + audited.unverified.length;
  const share = total === 0 ? 0 : (100 * audited.verified.length) / total;
  const shortfall =
    share < least ? [`Only ${Math.floor(share)}% is verified, and \`--min-verified\` asks for ${least}%.`] : [];
  const summary = [
    summaryOf(audited, total, findings.faults),
    ...evidenceLinesOf(audited),
    ...audited.remarks.slice(0, MOST_REASONS),
    ...unverifiedLinesOf(audited),
    ...shortfall,
  ];
  // Scripts take an empty list from `--json` for a pass, so only `--format json` has more than the findings.
  const onlyInJson = call.format === 'json' ? audited.unverified.map(({ note }) => note) : [];
  findings.close(summary.join('\n'), { isNews: true, onlyInJson });
  return findings.faults === 0 && audited.readAll && share >= least;
}

function leastShareOf({ 'min-verified': written = '0' }: Call): number {
  const share = Number(/^(\d+(?:\.\d+)?)%?$/.exec(written)?.[1]);
  if (share <= 100) return share;
  throw new UsageError('`--min-verified` takes a percentage from 0 to 100, as in `--min-verified 90`.');
}

function summaryOf(
  { searched, leaked, verified, unverified, unresolved, readAll }: Audited,
  total: number,
  faults: number,
): string {
  const files = plural(searched, 'built file');
  let head = `Searched ${files}.`;
  if (leaked > 0) head = `${plural(leaked, 'leak')} in ${files}.`;
  else if (verified.length > 0 && faults === 0 && readAll) head = `No leaks in ${files}.`;
  const counts =
    total === 0
      ? 'This build removes nothing from the sources, so there was nothing to look for.'
      : `Removed branches and files: ${leaked} leaked, ${verified.length} verified absent, ${unverified.length} unverified.`;
  return `${head} ${counts}${unresolvedRemark(unresolved)}`;
}

function evidenceLinesOf({ verified }: Audited): string[] {
  const counts = Array.from(groupBy(verified, String), ([evidence, { length }]) => `${length} by ${evidence}`);
  return counts.length === 0 ? [] : [`Verified: ${counts.join(', ')}.`];
}

function unverifiedLinesOf({ unverified }: Audited): string[] {
  if (unverified.length === 0) return [];
  const items = unverified.map(({ note, isWholeFile }) => ({ ...toDiagnostic(note), isWholeFile }));
  const places = Array.from(
    groupBy(items, ({ filename }) => filename),
    ([filename, ofFile]) => {
      const lines = new Set(ofFile.map(({ loc }) => loc.line));
      return ofFile[0]!.isWholeFile ? `  ${filename}` : `  ${filename}:${[...lines].join(', ')}`;
    },
  );
  const reasons = [...new Set(items.map(({ message }) => message))];
  return [
    'These could not be checked, and may have shipped:',
    ...places,
    ...reasons.slice(0, MOST_REASONS),
    ...(reasons.length > MOST_REASONS ? ['`--format json` has the reason for each.'] : []),
    ...(items.some(({ isWholeFile }) => isWholeFile)
      ? ['A receipt vouches for a whole file only if `only` names it.']
      : []),
  ];
}
