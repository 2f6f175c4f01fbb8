import { writeSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { HashifError } from '../../compiler/core/diagnostics';
import { BOM } from '../../compiler/core/lines';
import { Source } from '../../compiler/core/source';
import { syntaxOf } from '../../compiler/javascript/parse';
import { sourceOnDisk } from '../../project/files/read';
import { Instance } from '../../tools/transform/instance';
import type { Channel } from '../../tools/transform/transformer';
import { changeNextRead } from './reads';

export interface Loaded {
  format?: string | null;
  source?: string | Uint8Array | ArrayBuffer | null;
}

const transformer = new Instance().transformerAt(process.cwd());

/** The files that have passed through us, and may come by again as another tool has compiled them. */
const done = new Set<string>();

export function withLiveSource(url: string, loaded: Loaded): Loaded {
  const { source, format } = loaded;
  const path = url.startsWith('file:') && fileURLToPath(url);
  if (!path || format === 'wasm' || !directedFile(path)) return loaded;
  if (format?.startsWith('commonjs')) setImmediate(changeNextRead(path, (text) => liveModule(text, path)));
  if (!source) return loaded;
  const code = typeof source === 'string' ? source : Buffer.from(source as Uint8Array).toString();
  const live = liveModule(code, path);
  return live === code ? loaded : { ...loaded, source: live };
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
  const channel: Channel = { warn: (message) => writeSync(2, `${message}\n`) };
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
