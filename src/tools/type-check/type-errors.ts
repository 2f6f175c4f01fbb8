import { existsSync, readFileSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import type { Context } from '../../compiler/3-plan/types';
import type { Note } from '../../compiler/core/diagnostics';
import { contentStart } from '../../compiler/core/lines';
import { applyRules } from '../../compiler/core/rules';
import { Source } from '../../compiler/core/source';
import type { Build } from '../../project/config/build';
import type { Project } from '../../project/config/project';
import { decode } from '../../project/files/encoding';
import { isInside } from '../../project/files/paths';
import { absentViewOf, type View, viewOf } from '../view/view';
import type { Compiler, Serve } from './compiler';
import { isNeededElsewhere } from './false-errors';
import { compilerFor } from './installed';

export interface TypedBuild {
  name: string | undefined;
  context: Context;
  tsconfigs: string[];
  /** The build that a file is read in. A package with a configuration of its own has its own builds. */
  buildAt(path: string): Build;
  /** Whether the errors of a file count in this build. */
  judges(path: string): boolean;
}

/** The type errors of all builds, each once, and the faults that keep a file from being checked. */
export async function typeErrorsOf(
  builds: readonly TypedBuild[],
  project: Project,
  onStart: (build: TypedBuild) => void,
): Promise<Note[]> {
  const compiler = await compilerFor(builds[0]!.tsconfigs[0]!, project);
  const files = new Map<string, Source>();
  const fileAt = (path: string): Source => files.get(path) ?? files.set(path, read(path)).get(path)!;
  const merged = new Map<string, { note: Note; names: Set<string | undefined> }>();
  try {
    for (const build of builds) {
      onStart(build);
      for (const note of await notesOf(build, compiler, fileAt)) {
        const { source, offset } = note.source.origin(note.offset);
        const key = [resolve(source.filename), offset, note.code, note.message].join('\0');
        merged.set(key, merged.get(key) ?? { note, names: new Set() });
        merged.get(key)!.names.add(build.name);
      }
    }
  } finally {
    compiler.close();
  }
  return Array.from(merged.values(), ({ note, names }) => {
    if (!note.code.startsWith('TS')) return note;
    const named = [...names].filter((name) => name !== undefined);
    const message = `${note.code}${named.length > 0 ? ` in ${named.join(', ')}` : ''}: ${note.message}`;
    return { ...note, message, details: { builds: named } };
  });
}

async function notesOf(
  { context, tsconfigs, buildAt, judges }: TypedBuild,
  compiler: Compiler,
  fileAt: (path: string) => Source,
): Promise<Note[]> {
  const views = new Map<string, View | undefined>();
  const newView = (path: string): View | undefined => {
    if (!existsSync(path)) return undefined;
    const { project, context: own } = buildAt(resolve(path));
    const whole = { ...own, pick: undefined };
    if (project.absenceOf(resolve(path))) return absentViewOf(fileAt(path), whole);
    return project.covers(resolve(path)) ? viewOf(fileAt(path), whole) : undefined;
  };
  const viewAt = (path: string): View | undefined => {
    if (!views.has(path)) views.set(path, newView(path));
    return views.get(path);
  };
  const notes: Note[] = [];
  const projects = new Set(tsconfigs);
  const serve: Serve = (path) => viewAt(path)?.result.text;
  const checkedFiles = new Set<string>();
  for (const tsconfig of projects) {
    const { errors, references, files } = await compiler.check(tsconfig, serve);
    for (const path of files ?? views.keys()) checkedFiles.add(path);
    for (const reference of references) projects.add(resolve(reference));
    for (const { path, start, end, code, message } of errors) {
      const view = viewAt(path ?? tsconfig);
      if (path !== undefined && !judges(resolve(path))) continue;
      if (view && (view.isAbsent || view.fault || isNeededElsewhere(view, code, view.result.text.slice(start, end))))
        continue;
      const source = view?.result ?? fileAt(path ?? tsconfig);
      notes.push({ severity: 'error', code: `TS${code}`, message, source, offset: path ? start : 0 });
    }
  }
  // As for `check`, an `#error` says that a file is not meant for this build.
  const faults = [...checkedFiles]
    .flatMap((path) => views.get(path)?.fault ?? [])
    .filter(({ code }) => code !== 'error-directive');
  return [...faults, ...applyRules(notes, context.settings)];
}

/** Without a byte-order mark, as TypeScript reads it. Its own library may be no file at all. */
function read(path: string): Source {
  const name = isInside('.', path) ? relative('.', path) : path;
  const { text = '', legacy } = (existsSync(path) && decode(readFileSync(path), name)?.source) || {};
  return new Source(text.slice(contentStart(text)), name, legacy);
}
