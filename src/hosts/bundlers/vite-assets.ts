import { resolve } from 'node:path';
import { listFiles } from '../../project/files/listing';
import { SILENT } from '../../project/files/reporter';
import { isFolder } from '../../project/files/stats';
import { type Channel, type Transformer, USE_RUN } from '../../tools/transform/transformer';

// Vite writes some files to the output without loading them as modules, so `only` must look for them by itself.

/** Vite copies its public folder whole. */
export function reportPublicFiles(transformer: Transformer, folder: string, channel: Channel): void {
  if (transformer.project.only.length === 0 || !isFolder(folder)) return;
  const absent = listFiles([folder], {}, SILENT).find(({ path }) => transformer.lacks(path));
  if (absent) transformer.reportShipped(absent.path, channel, `Vite copies its public folder whole. ${USE_RUN}`);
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
