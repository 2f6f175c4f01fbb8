import { relative } from 'node:path';
import type { Note } from '../../compiler/core/diagnostics';
import { parseJson } from '../../compiler/core/json';
import { Source } from '../../compiler/core/source';
import { sourceOnDisk } from '../../project/files/read';

const PLUGIN = 'babel-plugin-hashif/typescript';

interface Tsconfig {
  files?: unknown[];
  include?: unknown[];
  references?: { path?: string }[];
  compilerOptions?: { plugins?: unknown };
}

/**
 * A tsconfig.json that only refers to others, as in Vite's template, is no project to tsserver, which never loads its
 * plugins. So the plugin itself cannot say that it stands in the wrong place.
 */
export function idlePluginIn(tsconfig: string): Note[] {
  const text = sourceOnDisk(tsconfig)?.text ?? '';
  const { files, include, references = [], compilerOptions } = (parseJson(text).data ?? {}) as Tsconfig;
  const isSolution = files?.length === 0 && !include?.length && references.length > 0;
  if (!isSolution || !JSON.stringify(compilerOptions?.plugins ?? '').includes(PLUGIN)) return [];
  const message =
    'The editor ignores `plugins` here, since this tsconfig has no files of its own. ' +
    `Move the entry into the tsconfig that has your sources, such as ${references[0]!.path}.`;
  const source = new Source(text, relative('.', tsconfig));
  return [{ severity: 'warning', code: 'idle-plugin', message, source, offset: Math.max(0, text.indexOf(PLUGIN)) }];
}
