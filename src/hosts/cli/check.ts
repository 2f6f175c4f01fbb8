import { UsageError } from '../../project/files/errors';
import { checkProject } from '../../tools/check/check-project';
import type { Call } from './arguments';
import { Findings } from './findings';
import { sourcesOf } from './inputs';
import { assertNoBuildAmong, buildsOf, type Setup } from './setup';
import { plural, unresolvedRemark } from './terminal';

/** TypeScript cannot read these. Each kind has a checker of its own. */
const COMPONENT = /\.(?:vue|svelte|astro)$/;
const UNTYPED_COMPONENTS =
  ' The types in Vue, Svelte and Astro files were not checked, and an import of one may be reported as missing. Run their own checker, as in `hashif run -- vue-tsc -b`.';

/** `hashif check` */
export async function check(call: Call, setup: Setup): Promise<boolean> {
  const { paths, project: tsconfig, types } = call;
  if (tsconfig !== undefined && !types) throw new UsageError('`--project` goes with `--types`.');
  if (types && (call.filename !== undefined || paths.includes('-')))
    throw new UsageError('`--types` checks the files of a project, so it does not go with text on stdin.');
  assertNoBuildAmong(paths, setup);
  const builds = buildsOf(call, setup);
  // The `rules` of the first build that is tried say which findings are faults.
  const [first = setup] = setup.project.options.configurations ? [] : builds.named;
  const findings = new Findings(call, first.context.settings);
  const sources = await sourcesOf(types && paths.length === 0 ? { paths: ['.'] } : call);

  const typeScope = types ? { paths, tsconfig } : undefined;
  const { files, typedBuilds, unresolved, readAll } = await checkProject(sources, builds, typeScope, findings.reporter);
  const typed = typedBuilds === undefined ? '' : ` and the types of ${plural(typedBuilds, 'build')}`;
  const untyped = types && sources.some(({ path }) => COMPONENT.test(path)) ? UNTYPED_COMPONENTS : '';
  const { faults, warnings } = findings;
  const summary = `${faults === 0 ? 'No faults' : plural(faults, 'fault')} in ${plural(files, 'file')}${typed}`;
  findings.close(
    `${summary}${warnings > 0 ? `, and ${plural(warnings, 'warning')}` : ''}.${unresolvedRemark(unresolved)}${untyped}`,
    { isNews: false },
  );
  return faults === 0 && readAll;
}
