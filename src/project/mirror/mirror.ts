import { type Stats, statSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Range } from '../../compiler/core/ranges';
import { eachInput, type Input } from '../files/input';
import type { Reporter } from '../files/reporter';
import { entryAt, settledStampFrom, stampFrom, UNSURE } from '../files/stats';
import { createFile } from '../files/write';
import { type Result, writeResult } from './results';

/** What the mirror knows of one file that it has written. */
interface Entry {
  /** The source and what it includes, each with its stamp when it was read. */
  sources: [path: string, stamp: string][];
  /** The stamp of the written file. */
  stamp: string;
  isChanged?: boolean | undefined;
  kept?: Range[] | undefined;
  isVolatile?: boolean | undefined;
  hasMap?: boolean | undefined;
  hasFault?: boolean;
}

/** All that a mirror knows, as plain data for a later process. */
export interface MirrorState {
  fingerprint: string;
  entries: [target: string, Entry][];
}

/** How the files of a mirror are made. */
export interface Recipe {
  /** Differs whenever the same source could give another result. */
  fingerprint: string;
  resultOf(input: Input, target: string, onInclude: (path: string) => void): Result;
}

export interface UpdateOptions {
  /** What someone else has done to the files is undone too. Default: only for those of an earlier process. */
  repairs?: boolean;
  /** Nobody reads the files meanwhile, or after a kill, so a new one need not appear whole at once. */
  isUnseen?: boolean;
}

export interface Update {
  /** How many files were made or removed, and whether that has changed any. */
  count: number;
  hasChanged: boolean;
  /** Whether none of those had a fault. */
  succeeded: boolean;
}

/** Keeps files equal to the results for their sources, and makes again only those that may be out of date. */
export class Mirror {
  private readonly entries: Map<string, Entry>;
  private fingerprint: string;
  /** Whether the files are an earlier process's, so that anything may have happened to them since. */
  private isInherited: boolean;

  constructor(
    readonly removeFile: (target: string) => void,
    earlier?: MirrorState,
  ) {
    this.entries = new Map(earlier?.entries);
    this.fingerprint = earlier?.fingerprint ?? '';
    this.isInherited = earlier !== undefined;
  }

  get state(): MirrorState {
    return { fingerprint: this.fingerprint, entries: [...this.entries] };
  }

  /** The files that the sources include. */
  get included(): string[] {
    return [...this.entries.values()].flatMap(({ sources }) => sources.slice(1).map(([path]) => path));
  }

  /** The sources and what they include, each with its stamp when it was read. */
  get sources(): Map<string, string> {
    const stamps = new Map<string, string>();
    for (const { sources } of this.entries.values()) for (const [path, stamp] of sources) stamps.set(path, stamp);
    return stamps;
  }

  /** For each source that has lost something, the parts that its result has. */
  get kept(): Record<string, Range[]> {
    const changed = [...this.entries.values()].filter(({ kept }) => kept);
    return Object.fromEntries(changed.map(({ sources, kept }) => [sources[0]![0], kept!]));
  }

  /** Whether a target has the very bytes of its source. */
  isVerbatim(target: string): boolean {
    const entry = this.entries.get(target);
    return entry !== undefined && !entry.isChanged;
  }

  /** The targets that someone else has changed or removed. */
  damaged(): string[] {
    return [...this.entries]
      .filter(([target, { hasFault }]) => !hasFault && this.isDamaged(target))
      .map(([target]) => target);
  }

  /** Removes the files whose sources are gone. Returns their number. */
  keepOnly(targets: ReadonlySet<string>): number {
    const gone = [...this.entries.keys()].filter((target) => !targets.has(target));
    for (const target of gone) {
      this.removeResult(target);
      this.entries.delete(target);
    }
    return gone.length;
  }

  update(targets: ReadonlyMap<Input, string>, recipe: Recipe, reporter: Reporter, options: UpdateOptions = {}): Update {
    const { repairs = this.isInherited, isUnseen = false } = options;
    const removed = this.keepOnly(new Set(targets.values()));
    const isOtherBuild = recipe.fingerprint !== this.fingerprint;
    const outdated = new Set<Input>();
    const work: Input[] = [];
    for (const [input, target] of targets) {
      if (isOtherBuild || this.isOutdated(input, target)) outdated.add(input);
      if (outdated.has(input) || (repairs && this.isDamaged(target))) work.push(input);
    }

    let hasChanged = removed > 0;
    const succeeded = eachInput(work, reporter, (input) => {
      const isNew = this.make(input, targets.get(input)!, recipe, { isOtherBuild, isUnseen });
      // To repair a file only brings back what was there before.
      hasChanged ||= isNew && outdated.has(input);
    });
    this.fingerprint = recipe.fingerprint;
    this.isInherited = false;
    return { count: removed + work.length, hasChanged, succeeded };
  }

  private isOutdated(input: Input, target: string): boolean {
    const entry = this.entries.get(target);
    if (!entry || (this.isInherited && (entry.isVolatile || entry.hasFault))) return true;
    return entry.sources[0]![0] !== resolve(input.path) || entry.sources.some(hasChangedSince);
  }

  private isDamaged(target: string): boolean {
    return stampFrom(entryAt(target)) !== this.entries.get(target)!.stamp;
  }

  /** Returns whether the file has new content. */
  private make(
    input: Input,
    target: string,
    recipe: Recipe,
    { isOtherBuild, isUnseen }: Record<'isOtherBuild' | 'isUnseen', boolean>,
  ): boolean {
    const entry: Entry = { ...this.entries.get(target), sources: [], stamp: UNSURE, hasFault: true };
    this.entries.set(target, entry);
    // Each stamp is taken before its file is read, so that a change in between shows the next time.
    const note = (path: string): Stats | undefined => {
      const stats = statsIfReadable(path);
      entry.sources.push([path, settledStampFrom(stats)]);
      return stats;
    };
    const stats = note(resolve(input.path));
    // A new source map has taken in the one that lay beside its source, so that is not copied over it.
    const isReplacedMap = target.endsWith('.map') && this.entries.get(target.slice(0, -'.map'.length))?.hasMap;
    if (isReplacedMap) return false;

    try {
      const result = recipe.resultOf({ ...input, stats }, target, note);
      const { bytes, mode, isChanged, kept, isVolatile, map } = result;
      const created = isUnseen && bytes && mode && !map ? createFile(target, bytes, mode) : undefined;
      const isNew = created !== undefined || writeResult(input, target, result, { kind: 'folder' });
      const hasMap = map !== undefined || undefined;
      this.entries.set(target, {
        sources: entry.sources,
        stamp: stampFrom(created ?? statSync(target)),
        isChanged,
        kept,
        isVolatile,
        hasMap,
      });
      return isNew;
    } catch (error) {
      // The last good result may serve a running tool while the file is being mended, but not if it is of another build.
      if (isOtherBuild || isUnseen) this.removeResult(target);
      throw error;
    }
  }

  private removeResult(target: string): void {
    if (this.entries.get(target)?.hasMap) this.removeFile(`${target}.map`);
    this.removeFile(target);
  }
}

function hasChangedSince([path, stamp]: Entry['sources'][number]): boolean {
  return stamp === UNSURE || stampFrom(statsIfReadable(path)) !== stamp;
}

/** Where this fails, to read the file gives the better error. */
function statsIfReadable(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}
