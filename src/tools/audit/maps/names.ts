import { basename, dirname, relative, resolve } from 'node:path';
import { groupBy } from '../../../compiler/core/groups';
import { isInPackages, isInside, readingsOfUrl, slashed } from '../../../project/files/paths';
import { isFile, realPathOf } from '../../../project/files/stats';

/** What a name in the `sources` of a map stands for. */
export interface Identity {
  /** The file itself, if it is on disk. */
  path?: string | undefined;
  /** Whether that is a source of the project. If not, it may have been made from one of its namesakes. */
  isSource: boolean;
  /** The source, or else those namesakes. */
  candidates: string[];
  /** The name of the folder of the copy of `hashif run` in which the map was made. */
  copy?: string | undefined;
}

/** `webpack://app/`, `turbopack:///[project]/` or `file://` */
const SCHEME = /^(?:file:\/\/|[\w+-]{2,}:(?:\/\/[^/]*\/)?(?:\[\w+\]\/)?)/;
/** That of `file:///C:/app`. */
const SLASH_BEFORE_DRIVE = /^\/(?=[a-z](?::|%3A)\/)/i;
/** As in `~/.cache/hashif/app-1a2b3c4d/free.2/files/app/src/a.js`. */
const IN_COPY = /-[\da-f]{8}\/(?<build>[\w-]+)(?:\.\d+)?\/files\/[^/]+\/(?<rest>.*)/;

/** Finds the project's files behind the names in source maps, which each tool writes in its own way. */
export class SourceNames {
  private readonly known: Set<string>;
  private readonly byStem: Map<string, string[]>;

  /** `folder` is where a bundler most likely counts from. */
  constructor(
    files: Iterable<string>,
    private readonly folder: string,
  ) {
    this.known = new Set(files);
    this.byStem = groupBy(this.known, stemOf);
  }

  /** `map` is the path of the map, or of the built file that has it inline. */
  identify(written: string, map: string): Identity {
    const names = readingsOfUrl(
      slashed(written).replace(/\?.*/, '').replace(SCHEME, '').replace(SLASH_BEFORE_DRIVE, ''),
    );
    const identities = names.map((name) => this.identifyPlain(name, map));
    return identities.find(({ isSource }) => isSource) ?? identities[0]!;
  }

  private identifyPlain(name: string, map: string): Identity {
    const places = [resolve(dirname(map), name), resolve(name), resolve(this.folder, name)];
    const inCopy = IN_COPY.exec(name)?.groups;
    const isKnown = (path: string): boolean => this.known.has(path);
    const direct = places.find(isKnown) ?? places.filter(isFile).map(realPathOf).find(isKnown);
    if (direct) return { path: direct, isSource: true, candidates: [direct] };
    if (isInPackages(name)) return { isSource: false, candidates: [] };

    const namesakes = this.byStem.get(stemOf(name)) ?? [];
    const path = inCopy ? undefined : places.find(isFile);
    const moved = path === undefined ? this.withSameEnd(inCopy?.rest ?? name, namesakes) : undefined;
    if (moved) return { path: moved, isSource: true, candidates: [moved], copy: inCopy?.build };
    return { path, isSource: false, candidates: namesakes };
  }

  /** For a map that was made in another place: the one file whose path ends as the name does, or that the name ends with. */
  private withSameEnd(name: string, candidates: string[]): string | undefined {
    const end = `/${name.replace(/^(?:\.{0,2}\/)+/, '')}`;
    const ownEnd = (path: string): string => `/${slashed(relative(this.folder, path)).replace(/^(?:\.\.\/)+/, '')}`;
    const longer = candidates.filter((path) => slashed(path).endsWith(end));
    const inFolder = longer.filter((path) => isInside(this.folder, path) && ownEnd(path) === end);
    if (longer.length > 0) return [longer, inFolder].find((matches) => matches.length === 1)?.[0];
    return candidates.filter((path) => end.endsWith(ownEnd(path))).sort((a, b) => b.length - a.length)[0];
  }
}

/** A compiler changes the extension, so `a.js` may come from `a.ts`. */
function stemOf(path: string): string {
  return basename(path).replace(/(?<=.)\.[^.]*$/, '');
}
