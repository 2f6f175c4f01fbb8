import type { Stats } from 'node:fs';
import { join, sep } from 'node:path';
import type { Range } from '../../compiler/core/ranges';
import { digestOfFile } from '../files/digest';
import { isSystemError } from '../files/errors';
import { isInside } from '../files/paths';
import { stampFrom, stampOf, UNSURE } from '../files/stats';
import { HOME } from './location';
import { RecordFolder } from './records';

/** The digest of a file, and the stamp under which the file need not be read again to know it. */
export type Seal = [digest: string, stamp: string];

/** What `hashif run` knows of an output that it has delivered. */
export interface Receipt {
  format: typeof FORMAT;
  /** The output, in the project. */
  path: string;
  build: string | undefined;
  /** The values of symbols may be secrets, so only a digest of them is kept. The same goes for the command. */
  options: { fingerprint: string; trueSymbols: string[] };
  command: string;
  /** By their absolute paths. The digest is empty if the file changed while the command ran. */
  sources: Record<string, Seal>;
  /** For each source that has lost something, the parts that the copy had. */
  kept: Record<string, Range[]>;
  /** By their paths within the output. An output that is one file has the path ''. */
  files: Record<string, Seal>;
}

const FORMAT = 1;

/** The receipts of one project, as they were when this object was first asked. */
export class Receipts {
  private readonly folder: RecordFolder<Receipt>;
  private loaded: Receipt[] | undefined;

  constructor(home: string) {
    this.folder = new RecordFolder(join(home, HOME.receipts));
  }

  get all(): Receipt[] {
    return (this.loaded ??= this.folder.all().filter(({ format }) => format === FORMAT));
  }

  of(output: string): Receipt | undefined {
    return this.all.find(({ path }) => path === output);
  }

  /** Whether a run has delivered these very bytes to `place`. The file is now at `path`, which may be elsewhere. */
  vouchFor(place: string, path: string, stats: Stats): boolean {
    return this.all.some((receipt) => {
      const seal = sealOf(place, receipt);
      return seal !== undefined && (seal[1] === stampFrom(stats) || seal[0] === digestOfFile(path, stats));
    });
  }

  /** The seals of sources that were read under these stamps. Only those whose digest nobody knows are read again. */
  sealSources(stamps: ReadonlyMap<string, string>, digests: ReadonlyMap<string, string>): Receipt['sources'] {
    const seals: Receipt['sources'] = {};
    for (const [path, stamp] of stamps) {
      const known = stamp === UNSURE ? undefined : this.all.find(({ sources }) => sources[path]?.[1] === stamp);
      seals[path] = known?.sources[path] ?? [digests.get(path) ?? digestIfUnchanged(path, stamp), stamp];
    }
    return seals;
  }

  /** An output is replaced whole, so the receipts of the outputs within it go. */
  write(receipt: Omit<Receipt, 'format'>): void {
    const inner = this.all.filter(({ path }) => path !== receipt.path && isInside(receipt.path, path));
    this.folder.write({ format: FORMAT, ...receipt });
    for (const old of inner) this.folder.remove(old);
  }
}

/** The seal of the file that was delivered to a place in the project. Nothing if the receipt does not list it. */
export function sealOf(place: string, { path: output, files }: Receipt): Seal | undefined {
  if (place !== output && !place.startsWith(output + sep)) return undefined;
  const name = place.slice(output.length + 1);
  return Object.hasOwn(files, name) ? files[name] : undefined;
}

/** Whether a file still has the content that it was sealed with. */
export function fitsSeal(path: string, [digest, stamp]: Seal): boolean {
  const now = stampOf(path);
  return digest !== '' && (now === stamp || digestIfUnchanged(path, now) === digest);
}

function digestIfUnchanged(path: string, stamp: string): string {
  try {
    const digest = digestOfFile(path);
    return stampOf(path) === stamp ? digest : '';
  } catch (error) {
    if (isSystemError(error)) return '';
    throw error;
  }
}
