import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { any } from 'empathic/find';
import type { Note } from '../../compiler/core/diagnostics';
import { contextFor } from '../../project/config/context';
import { isInside } from '../../project/files/paths';
import { isFolder } from '../../project/files/stats';
import { type Build, typeErrorsOf } from '../../tools/type-check/type-errors';
import { type Call, UsageError } from './arguments';
import { buildsOf } from './builds';
import type { Setup } from './setup';
import { clearProgress, showProgress } from './terminal';

/** `--types`: the type errors in the call's paths or, without one, in the whole project. */
export async function typeNotesOf(call: Call, setup: Setup): Promise<{ notes: Note[]; count: number }> {
  if (call.filename !== undefined || call.paths.includes('-'))
    throw new UsageError('`--types` checks the files of a project, so it does not go with text on stdin.');
  const builds = typedBuildsOf(call, setup);
  const notes = await typeErrorsOf(builds, (build) =>
    showProgress(`types of ${build.name ?? 'the build'}, ${builds.indexOf(build) + 1}/${builds.length}`),
  );
  clearProgress();
  const isAsked = ({ source, offset }: Note): boolean => {
    const { filename } = source.origin(offset).source;
    // A fault in the options bears on every file.
    return call.paths.length === 0 || filename.endsWith('.json') || call.paths.some((path) => isInside(path, filename));
  };
  return { notes: notes.filter(isAsked), count: builds.length };
}

function typedBuildsOf(call: Call, setup: Setup): Build[] {
  const buildOf = (name: string | undefined, { project, context }: Setup, symbols = {}): Build => ({
    name,
    context: contextFor({ ...context.settings, symbols: { ...context.settings.symbols, ...symbols } }, project.root),
    tsconfigs: tsconfigsOf(call, project.options.tsconfig),
    covers: project.covers,
  });
  const { configurations } = setup.project.options;
  if (configurations) return configurations.map((symbols) => buildOf(JSON.stringify(symbols), setup, symbols));
  const named = Array.from(buildsOf(call, setup), ([name, each]) => buildOf(name, each));
  return named.length > 0 ? named : [buildOf(undefined, setup)];
}

function tsconfigsOf({ project, paths }: Call, configured: string | undefined): string[] {
  const given = project ?? configured;
  if (given !== undefined) {
    const path = resolve(isFolder(given) ? join(given, 'tsconfig.json') : given);
    if (!existsSync(path)) throw new UsageError(`There is no file ${path}.`);
    return [path];
  }
  return (paths.length > 0 ? paths : ['.']).map((path) => {
    const found = any(['tsconfig.json', 'jsconfig.json'], { cwd: resolve(isFolder(path) ? path : dirname(path)) });
    if (found) return found;
    throw new UsageError(`\`--types\` has found no tsconfig.json for ${path}. Name one with \`--project\`.`);
  });
}
