import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { Note } from '../../compiler/core/diagnostics';
import { applyRules } from '../../compiler/core/rules';
import type { Build, Builds } from '../../project/config/build';
import { Workspaces } from '../../project/config/editor-configs';
import { UsageError } from '../../project/files/errors';
import { findUpward, isInside } from '../../project/files/paths';
import type { Reporter } from '../../project/files/reporter';
import { isFolder, realPathOf } from '../../project/files/stats';
import type { Graphs } from '../../project/graph/graphs';
import { idlePluginIn } from './idle-plugin';
import { type TypedBuild, typeErrorsOf } from './type-errors';

/** What is to be type-checked. */
export interface TypeScope {
  /** Only the errors in these count. With none, all do. */
  paths: string[];
  /** Default: the build's own, else the nearest to each path. */
  tsconfig: string | undefined;
}

/** The type errors of a project, and the number of builds that were checked. */
export async function checkTypes(
  scope: TypeScope,
  builds: Builds,
  graphs: Graphs,
  reporter: Reporter,
): Promise<{ notes: Note[]; count: number }> {
  const typed = typedBuildsOf(scope, builds, graphs);
  const notes = await typeErrorsOf(typed, builds.chosen.project, (build) =>
    reporter.progress(`types of ${build.name ?? 'the build'}, ${typed.indexOf(build) + 1}/${typed.length}`),
  );
  reporter.progress('');
  const isAsked = ({ source, offset }: Note): boolean => {
    const { filename } = source.origin(offset).source;
    // A fault in the options bears on every file.
    return (
      scope.paths.length === 0 || filename.endsWith('.json') || scope.paths.some((path) => isInside(path, filename))
    );
  };
  const tsconfigs = new Set(typed.flatMap((build) => build.tsconfigs));
  const advice = applyRules([...tsconfigs].flatMap(idlePluginIn), builds.chosen.context.settings);
  return { notes: [...advice, ...notes.filter(isAsked)], count: typed.length };
}

function typedBuildsOf(scope: TypeScope, { chosen, named }: Builds, graphs: Graphs): TypedBuild[] {
  const workspaces = new Workspaces('.', { config: chosen.project.options.config, isTrusted: true });
  const inPackage = (path: string, { name }: Build): Build => {
    const { fault } = workspaces.of(path);
    if (fault !== undefined) throw new UsageError(fault);
    return workspaces.buildFor(path, name);
  };
  return (named.length > 0 ? named : [chosen]).map((build) => ({
    name: build.name,
    context: build.context,
    tsconfigs: tsconfigsOf(scope, build.project.options.tsconfig),
    buildAt: (path) => (workspaces.ownConfigOf(path) === undefined ? build : inPackage(path, build)),
    judges: (path) => graphs.isPartOf(build, realPathOf(path)),
  }));
}

function tsconfigsOf({ tsconfig, paths }: TypeScope, configured: string | undefined): string[] {
  const given = tsconfig ?? configured;
  if (given !== undefined) {
    const path = resolve(isFolder(given) ? join(given, 'tsconfig.json') : given);
    if (!existsSync(path)) throw new UsageError(`There is no file ${path}.`);
    return [path];
  }
  return (paths.length > 0 ? paths : ['.']).map((path) => {
    const found = findUpward(isFolder(path) ? path : dirname(path), 'tsconfig.json', 'jsconfig.json');
    if (found) return found;
    throw new UsageError(`\`--types\` has found no tsconfig.json for ${resolve(path)}. Name one with \`--project\`.`);
  });
}
