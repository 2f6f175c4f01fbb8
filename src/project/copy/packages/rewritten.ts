import { join } from 'node:path';
import { contentStampOf } from '../../files/stats';
import { HOME } from '../location';
import { RecordFolder } from '../records';

/** An installed file of the project that a command has changed through its hard link. */
export interface Rewritten {
  path: string;
  /** As the command has left it. */
  stamp: string;
  build: string | undefined;
  /** The fingerprint of that command's options. Empty if commands of two editions were running. */
  edition: string;
}

/** The files that commands have rewritten in a project. No copy gets a link to one of them again. */
export class RewrittenFiles {
  private readonly folder: RecordFolder<Rewritten>;
  private readonly known: Rewritten[];

  constructor(home: string) {
    this.folder = new RecordFolder(join(home, HOME.rewritten));
    this.known = this.folder.all();
  }

  get paths(): Set<string> {
    return new Set(this.known.map(({ path }) => path));
  }

  /** Those that are still as a command of another edition has left them. */
  foreignTo(edition: string): Rewritten[] {
    return this.known.filter((each) => each.edition !== edition && each.stamp === contentStampOf(each.path));
  }

  add(paths: string[], build: string | undefined, edition: string): void {
    const recorded = new Map(paths.length > 0 ? this.folder.all().map((each) => [each.path, each]) : []);
    for (const path of paths) {
      const stamp = contentStampOf(path);
      const rival = recorded.get(path);
      const isInDoubt = rival?.stamp === stamp && rival.edition !== edition;
      this.folder.write(isInDoubt ? { ...rival, edition: '' } : { path, stamp, build, edition });
    }
  }
}
