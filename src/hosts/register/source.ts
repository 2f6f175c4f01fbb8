import { writeSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Statement } from '@babel/types';
import { HashifError } from '../../compiler/core/diagnostics';
import { BOM } from '../../compiler/core/lines';
import { Source } from '../../compiler/core/source';
import { LENIENT, parserFor, syntaxOf, tryParse } from '../../compiler/javascript/parse';
import { fieldsOf } from '../../compiler/javascript/tree';
import { pathOfUrl } from '../../project/files/paths';
import { sourceOnDisk } from '../../project/files/read';
import { manifestIn, packageAround } from '../../project/files/manifests';
import type { Channel } from '../../tools/transform/channel';
import { Instance } from '../../tools/transform/instance';
import { NODE_REQUIRE } from '../../tools/transform/raw-readers';
import { changeNextRead } from './reads';

export interface Loaded {
  format?: string | null;
  source?: string | Uint8Array | ArrayBuffer | null;
}

const transformer = new Instance().transformerAt(process.cwd());
// The conditions of `only` load code of their own. Within a hook, that would ask for them again.
transformer.lacks(process.cwd());

const channel: Channel = { warn: (message) => writeSync(2, `${message}\n`) };

/** The files that have passed through us, and may come by again as another tool has compiled them. */
const done = new Set<string>();

export function withLiveSource(url: string, loaded: Loaded): Loaded {
  const { source, format } = loaded;
  const path = url.startsWith('file:') && pathOfUrl(url);
  if (!path || format === 'wasm' || !directedFile(path)) return loaded;
  if (format?.startsWith('commonjs')) setImmediate(changeNextRead(path, (text) => liveModule(text, path)));
  if (!source) return loaded;
  const code = typeof source === 'string' ? source : Buffer.from(source as Uint8Array).toString();
  const live = liveModule(code, path);
  return live === code ? loaded : { ...loaded, source: live, format: formatOf(live, path, format) };
}

/** Where neither the extension nor package.json says what a module is, Node has guessed that from all its branches. */
function formatOf(live: string, path: string, guess: Loaded['format']): Loaded['format'] {
  if (!guess || !/\.[jt]s$/.test(path) || !process.features.require_module) return guess;
  const folder = packageAround(dirname(path));
  if (folder && manifestIn(folder).type) return guess;
  const program = tryParse(live, parserFor(syntaxOf(path)!), LENIENT)?.program;
  if (!program) return guess;
  const isModule =
    program.body.some(isModuleSyntax) || program.extra?.topLevelAwait === true || /\bimport\.meta\b/.test(live);
  return guess.replace(/^(?:module|commonjs)/, isModule ? 'module' : 'commonjs');
}

export function isLiveTextAModule(url: string): boolean {
  const file = url.startsWith('file:') ? directedFile(pathOfUrl(url)) : undefined;
  const live = file && transformer.process(file)?.code;
  return live !== undefined && formatOf(live, file!.filename, 'commonjs') === 'module';
}

/** Types are stripped before Node looks. */
function isModuleSyntax(statement: Statement): boolean {
  const { importKind, exportKind } = fieldsOf(statement);
  return /^(?:Import|Export)/.test(statement.type) && importKind !== 'type' && exportKind !== 'type';
}

/** Without `registerHooks`, Node loads the imports of an ES module that is `require`d with no hook at all. */
export function reportImportsOfRequired(code: string, path: string): void {
  if (/^\s*(?:import|export)\b.*['"]/m.test(code) && transformer.covers(path))
    transformer.advice.aboutReader(NODE_REQUIRE, channel, { importer: path });
}

/** A file that is being loaded, as it is on disk, if it is ours and may have directives. */
export function directedFile(path: string): Source | undefined {
  transformer.assertPresent(path);
  const file = transformer.wants(path) ? sourceOnDisk(path) : undefined;
  return file && transformer.mayHaveDirectives(file.text, file.filename) ? file : undefined;
}

/** A module's live text, with its source map. */
export function liveModule(code: string, path: string): string {
  const file = directedFile(path);
  if (!file) return code;
  if (code.replace(BOM, '') !== file.text.replace(BOM, '')) {
    if (!done.has(path)) refuse(file);
    return code;
  }
  done.add(path);
  const processed = transformer.process(new Source(code, path), channel);
  const link = processed && syntaxOf(path) ? `\n//# sourceMappingURL=${processed.map().toUrl()}` : '';
  return (processed?.code ?? code) + link;
}

function refuse(file: Source): void {
  if (!transformer.process(file)) return;
  const advice =
    'Import babel-plugin-hashif/register before it: `node --import babel-plugin-hashif/register --import tsx`.';
  throw new HashifError(
    'skipped',
    `Another tool has compiled this file before hashif saw it, so all its branches would run. ${advice}`,
    { source: file, offset: 0 },
  );
}
