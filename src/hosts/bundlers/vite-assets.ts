import { resolve } from 'node:path';
import { escapeRegExp } from '../../compiler/core/search';
import { identityOf } from '../../project/files/identity';
import { listFiles } from '../../project/files/listing';
import { slashed } from '../../project/files/paths';
import { sourceOnDisk } from '../../project/files/read';
import { SILENT } from '../../project/files/reporter';
import { isFolder } from '../../project/files/stats';
import { USE_RUN } from '../../tools/transform/advice';
import type { Channel } from '../../tools/transform/channel';
import type { Transformer } from '../../tools/transform/transformer';

// Vite writes some files to the output without loading them as modules, so `only` must look for them by itself.

/** Vite copies its public folder whole. */
export function reportPublicFiles(transformer: Transformer, folder: string, channel: Channel): void {
  if (!isFolder(folder)) return;
  const reason = `Vite copies its public folder whole. ${USE_RUN}`;
  const paths = listFiles([folder], {}, SILENT).map(({ path }) => path);
  const absent = paths.find((path) => transformer.lacks(path));
  if (absent)
    return transformer.advice.aboutFile(
      absent,
      `The option \`only\` keeps this file out of the build, but it ships: ${reason}`,
      channel,
    );
  const mayHaveDirectives = (path: string): boolean =>
    transformer.wants(path) && transformer.mayHaveDirectives(sourceOnDisk(path)?.text ?? '', path);
  const files = new RegExp(`^${escapeRegExp(slashed(identityOf(folder)))}/`);
  if (paths.some(mayHaveDirectives))
    transformer.advice.aboutReader({ does: 'Vite copies its public folder whole', files }, channel);
}

/** What a page or a stylesheet points at, such as a picture in `url()`. */
export function assertAssetsPresent(
  transformer: Transformer,
  root: string,
  bundle: Record<string, { originalFileNames?: string[] }>,
): void {
  for (const { originalFileNames = [] } of Object.values(bundle))
    for (const name of originalFileNames) transformer.assertPresent(resolve(root, name));
}
