import { readFileSync } from 'node:fs';
import { pathOfUrl } from '../../project/files/paths';
import { directedFile, isLiveTextAModule, type Loaded, withLiveSource } from './source';

// The hooks for a Node that runs them on a thread of their own.

const commonJs = new Set<string>();
const required = new Set<string>();

export async function resolve(
  specifier: string,
  context: { parentURL?: string },
  next: (specifier: string, context: object) => Promise<{ url: string }>,
): Promise<{ url: string }> {
  const resolved = await next(specifier, context);
  if (commonJs.has(context.parentURL ?? '')) required.add(resolved.url);
  return resolved;
}

export async function load(
  url: string,
  context: object,
  next: (url: string, context: object) => Promise<Loaded>,
): Promise<Loaded> {
  const loaded = await next(url, context);
  if (loaded.format === 'commonjs') commonJs.add(url);
  // What a module from another tool's hook requires does not pass the CommonJS loader, so it must get its text here.
  const needsText = !loaded.source && required.has(url) && url.startsWith('file:') && directedFile(pathOfUrl(url));
  // This Node gives no text for what it has guessed to be CommonJS, and it has guessed from all branches.
  const isMisjudged = !loaded.source && loaded.format === 'commonjs' && isLiveTextAModule(url);
  return withLiveSource(url, needsText || isMisjudged ? { ...loaded, source: readFileSync(new URL(url)) } : loaded);
}
