import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { matchAt } from '../../compiler/core/search';
import type { Source } from '../../compiler/core/source';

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

/** The map of a file that a tool has generated: the one that it links to, or else the one beside it. */
export function earlierMapOf({ text, filename }: Source): object | undefined {
  const link = linkOf(text)?.[1];
  try {
    const inline = link && /^data:[^,]*?(;base64)?,(.*)/.exec(link);
    const path = link && !inline ? resolve(dirname(filename), decodeURIComponent(link)) : resolve(`${filename}.map`);
    const json = !inline
      ? readFileSync(path, 'utf8')
      : inline[1]
        ? Buffer.from(inline[2]!, 'base64').toString()
        : decodeURIComponent(inline[2]!);
    const map = JSON.parse(json) as { sourceRoot?: string; sources: string[]; mappings: unknown };
    const placed = (source: string): string =>
      /^\w{2,}:/.test(source) ? source : resolve(dirname(path), map.sourceRoot ?? '', source);
    return typeof map.mappings === 'string'
      ? { ...map, sourceRoot: undefined, sources: map.sources.map(placed) }
      : undefined;
  } catch {
    // A link to a map that was never shipped is common, and harms nothing.
    return undefined;
  }
}
