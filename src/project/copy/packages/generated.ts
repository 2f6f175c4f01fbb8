import { readdirSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { contentStampOf, entryAt } from '../../files/stats';
import { removeFromCopy } from '../layout';
import { readRecord, writeRecord } from '../records';

interface GeneratedState {
  /** By their paths in the copy, each with the stamp that its counterpart in the project had then. */
  paths: [path: string, counterpart: string][];
  /** A command whose work has not been surveyed, since it still runs or since hashif was killed. */
  unsurveyed?: Writer | undefined;
  /** The fingerprint of the options under which the paths were generated. */
  edition?: string | undefined;
}

export interface Writer {
  build: string | undefined;
  edition: string;
  since: number;
}

const FILE = 'generated.json';

/** What the other copies of the project say of themselves. Their paths are given as if they were this copy's. */
export function statesBeside(slotFolder: string): GeneratedState[] {
  const folders = readdirSync(dirname(slotFolder)).map((name) => join(dirname(slotFolder), name));
  return folders
    .filter((folder) => folder !== slotFolder)
    .flatMap((folder) => {
      const state = readRecord<GeneratedState>(join(folder, FILE));
      const paths = state?.paths.map(([path, stamp]): [string, string] => [
        slotFolder + path.slice(folder.length),
        stamp,
      ]);
      return paths ? [{ ...state, paths }] : [];
    });
}

/**
 * What commands have generated among the packages of one copy, such as Prisma's client. It is of this build, and the
 * project's version may not be. So it stays, until the options change or the project gets a newer version.
 */
export class GeneratedFiles {
  unsurveyed: Writer | undefined;
  private readonly counterparts: Map<string, string>;
  private readonly file: string;

  constructor(
    slotFolder: string,
    private readonly inProject: (path: string) => string,
  ) {
    this.file = join(slotFolder, FILE);
    const state = readRecord<GeneratedState>(this.file);
    this.counterparts = new Map(state?.paths);
    this.unsurveyed = state?.unsurveyed;
  }

  get paths(): Set<string> {
    return new Set(this.counterparts.keys());
  }

  /** Takes in what a command has written, and forgets what it has removed. Returns the paths that are new. */
  add(written: string[]): string[] {
    const added = written.filter((path) => !this.counterparts.has(path));
    for (const path of written) this.counterparts.set(path, this.stampOfCounterpart(path));
    this.forgetMissing();
    return added;
  }

  /** Removes from the copy what may stay no longer, and returns its paths. */
  removeOutdated({ isOtherEdition }: { isOtherEdition: boolean }): string[] {
    const outdated = [...this.counterparts.keys()].filter(
      (path) => isOtherEdition || this.counterparts.get(path) !== this.stampOfCounterpart(path),
    );
    outdated.forEach(removeFromCopy);
    return outdated;
  }

  /** Returns the paths that the copy no longer has. */
  forgetMissing(): string[] {
    const missing = [...this.counterparts.keys()].filter((path) => !entryAt(path));
    for (const path of missing) this.counterparts.delete(path);
    return missing;
  }

  save(edition: string): void {
    const { counterparts, unsurveyed } = this;
    writeRecord(this.file, { paths: [...counterparts], unsurveyed, edition } satisfies GeneratedState);
  }

  /** The folder counts too, since a file that the project lacks belongs to one installation of its package. */
  private stampOfCounterpart(path: string): string {
    const counterpart = this.inProject(path);
    const folder = statSync(dirname(counterpart), { throwIfNoEntry: false });
    return `${contentStampOf(counterpart)} ${folder?.ino} ${folder?.birthtimeMs}`;
  }
}
