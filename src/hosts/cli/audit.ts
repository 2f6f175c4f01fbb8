import { resolve } from 'node:path';
import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import { messageOf } from '../../compiler/core/diagnostics';
import { applyRules } from '../../compiler/core/rules';
import { decode } from '../../project/files/encoding';
import { Audit } from '../../tools/audit/audit';
import { inDependencies, packagesImportedBy } from '../../tools/audit/dependencies';
import { asBytes } from '../../tools/audit/search';
import { type Call, UsageError } from './arguments';
import { Findings } from './findings';
import { decodeInput, type Input, InputError, inputsOf, isCovered, sourcesOf } from './inputs';
import type { Setup } from './setup';
import { eachInput, plural } from './terminal';

const MEDIA = /\.(?:a?png|avif|gif|ico|jpe?g|webp|bmp|eot|otf|ttf|woff2?|mp[34]|ogg|wav|webm)$/i;
const ARCHIVE = /^(?:PK\x03\x04|7z\xbc\xaf|\xfd7zXZ|BZh\d|\x28\xb5\x2f\xfd)/;

/** `hashif audit` */
export async function audit(call: Call, { context, project }: Setup): Promise<boolean> {
  if (call.paths.length === 0 || call.src.length === 0)
    throw new UsageError('Name the built files and their sources, as in `hashif audit dist --src src`.');
  const findings = new Findings(call, context.settings);
  const outputs = (await inputsOf(call, () => new Set())).filter(({ path }) => !MEDIA.test(path));
  if (outputs.length === 0) throw new UsageError(`There is no built file in ${call.paths.join(', ')}. Build first.`);
  const built = new Set(outputs.map(({ path }) => resolve(path)));
  const sources = (await sourcesOf({ paths: call.src })).filter(
    ({ path }) => !built.has(resolve(path)) && !MEDIA.test(path),
  );
  if (sources.length === 0)
    throw new UsageError(`There is no source file in ${call.src.join(', ')}, apart from the built ones.`);

  const inspection = new Audit(context);
  const imports = new Set<string>();
  const addSource = (input: Input): void => {
    const file = decodeInput(input, input.read(), context.settings)?.source;
    if (!file) return;
    for (const name of packagesImportedBy(file.text)) imports.add(name);
    if (isCovered(input, project)) inspection.addSource(file);
    else inspection.addLive(file);
  };
  let archives = 0;
  const addOutput = ({ path, read }: Input): void => {
    const bytes = contentOf(read(), path);
    if (ARCHIVE.test(bytes)) archives++;
    else inspection.addOutput(path, bytes);
    for (const [, map] of bytes.matchAll(/sourceMappingURL=data:[^,]{0,60};base64,([\w+/=]+)/g))
      inspection.addOutput(path, Buffer.from(map!, 'base64').toString('latin1'));
  };
  const readAll = [eachInput(sources, addSource, (note) => findings.add(note)), eachInput(outputs, addOutput)].every(
    Boolean,
  );

  const { notes, branches, withoutWitness } = inspection.verdict((texts) => inDependencies(texts, imports, call.src));
  for (const note of applyRules(notes, context.settings)) findings.add(note);
  const unopened = archives > 0 ? ` ${plural(archives, 'archive')} could not be looked into.` : '';
  const remark = ` Losing branches: ${branches}, of which ${withoutWitness} without a witness that survives a minifier.${unopened}`;
  return findings.finish(plural(outputs.length - archives, 'built file'), { noun: 'leak', remark }) && readAll;
}

/** One character for each byte of a file's text. */
function contentOf(bytes: Buffer, path: string): string {
  try {
    if (/\.(?:t?gz|svgz)$/.test(path)) bytes = gunzipSync(bytes);
    if (path.endsWith('.br')) bytes = brotliDecompressSync(bytes);
  } catch (error) {
    throw new InputError(`It cannot be unpacked: ${messageOf(error)}.`);
  }
  const isWide = /^(?:fffe|feff)/.test(bytes.toString('hex', 0, 2));
  return isWide ? asBytes(decode(bytes, path, { isText: false })?.source.text ?? '') : bytes.toString('latin1');
}
