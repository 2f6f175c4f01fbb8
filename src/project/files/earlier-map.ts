import { existsSync, readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { matchAt } from '../../compiler/core/search';
import type { Source } from '../../compiler/core/source';
import { readingsOfUrl } from './paths';

const LINK = /\/[/*][#@] sourceMappingURL=(\S+?)(?: *\*\/)?\s*$/y;

function linkOf(text: string): RegExpExecArray | null {
  return matchAt(LINK, text, Math.max(0, text.lastIndexOf(' sourceMappingURL=') - 3));
}

export function hasMapLink(text: string): boolean {
  return linkOf(text) !== null;
}

export function withoutMapLink(text: string): string {
  return text.slice(0, linkOf(text)?.index);
}

/** The source map that a file's last comment holds, or the path that it gives. Nothing if there is none, or it is broken. */
export function mapLinkOf(text: string, filename: string): { json: string } | { path: string } | undefined {
  const link = linkOf(text)?.[1];
  if (link === undefined) return undefined;
  const inline = /^data:[^,]*?(?<isBase64>;base64)?,/.exec(link);
  try {
    if (!inline) return { path: resolve(dirname(filename), decodeURIComponent(link)) };
    const data = link.slice(inline[0].length);
    return { json: inline.groups!.isBase64 ? Buffer.from(data, 'base64').toString() : decodeURIComponent(data) };
  } catch {
    return undefined;
  }
}

/** The map of a file that a tool has generated: the one that it links to, or else the one beside it. */
export function earlierMapOf({ text, filename }: Source): object | undefined {
  const link = mapLinkOf(text, filename) ?? { path: resolve(`${filename}.map`) };
  const path = 'path' in link ? link.path : filename;
  try {
    const json = 'json' in link ? link.json : readFileSync(path, 'utf8');
    const map = JSON.parse(json) as { sourceRoot?: string; sources: (string | null)[]; mappings: unknown };
    const placed = (source: string | null): string => {
      if (source === null || /^\w{2,}:/.test(source)) return source ?? 'unknown:';
      const paths = readingsOfUrl(source).map((name) => resolve(dirname(path), map.sourceRoot ?? '', name));
      return paths.find(existsSync) ?? paths[0]!;
    };
    return typeof map.mappings === 'string'
      ? { ...map, sourceRoot: undefined, sources: map.sources.map(placed) }
      : undefined;
  } catch {
    // A link to a map that was never shipped is common, and harms nothing.
    return undefined;
  }
}
