import { existsSync, readFileSync, readlinkSync, realpathSync, statSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import type { AbsenceOf } from '../config/only';
import { trackedIn } from '../files/git';
import { ignoredIn, type Skip } from '../files/ignored';
import type { Input } from '../files/input';
import { entriesOf, type FolderEntry, VERSION_CONTROL } from '../files/listing';
import { isInside } from '../files/paths';
import type { Reporter } from '../files/reporter';
import { isFolder } from '../files/stats';
import type { Carry } from './carry';
import type { Origin } from './origin';

/** What a copy is to hold, each by its path in the project. */
export interface Contents {
  /** Each stands after the one that holds it. */
  folders: Set<string>;
  files: string[];
  /** The links that stay within the project, each with where it leads. */
  links: Map<string, string>;
  /** The `node_modules`. */
  packages: string[];
  /** The files that `only` keeps out. */
  absent: string[];
  /** The outermost files and folders that stay behind because git ignores them. */
  ignored: string[];
  /** The submodules and other repositories below the root. */
  repositories: string[];
}

export interface Selection {
  absenceOf: AbsenceOf;
  carry: Carry;
  /** They stay behind, whether or not git ignores them: they may be another edition's. */
  outputs: string[];
  onFolder?: ((path: string) => void) | undefined;
}

/** Where the walk stands. */
interface Place {
  folder: string;
  isIgnored: Skip;
  /** The folder itself is ignored, so only what `carry` names is taken. */
  isCarriedOnly: boolean;
  /** The real folders outside the project that links have led to on the way here. */
  entered: string[];
}

/** Decides what goes into a copy. */
export function contentsOf(origin: Origin, selection: Selection, reporter: Reporter): Contents {
  return new Walk(origin, selection, reporter).contents;
}

/** A file of the project as an input, under the name that a message should give it. */
export function inputAt(path: string, { root }: Origin): Input {
  return { path: wayTo(path, process.cwd()), relative: wayTo(path, root), read: () => readFileSync(path) };
}

/** `relative`, with a short cut for the usual case. It is asked twice for each file of the project. */
function wayTo(path: string, folder: string): string {
  return path.startsWith(folder + sep) ? path.slice(folder.length + 1) : relative(folder, path);
}

class Walk {
  readonly contents: Contents;

  constructor(
    private readonly origin: Origin,
    private readonly selection: Selection,
    private readonly reporter: Reporter,
  ) {
    const { root, packagesAbove } = origin;
    this.contents = {
      folders: new Set(),
      files: [],
      links: new Map(),
      packages: [],
      absent: [],
      ignored: [],
      repositories: [],
    };
    for (const path of packagesAbove) this.addPackages(path);
    this.addFolder(root);
    this.visit({ folder: root, isIgnored: ignoredIn(root, origin.isRepository), isCarriedOnly: false, entered: [] });
  }

  private visit(outer: Place): void {
    const { folder } = outer;
    this.selection.onFolder?.(outer.entered.length > 0 ? realpathSync(folder) : folder);
    const entries = entriesOf(folder);
    // A submodule has rules of its own, of which the repository around it knows nothing.
    const isOwnRepository = folder !== this.origin.root && entries.some(({ name }) => name === '.git');
    if (isOwnRepository && outer.entered.length === 0) this.contents.repositories.push(folder);
    const place = isOwnRepository ? { ...outer, isIgnored: ignoredIn(folder) } : outer;
    if (entries.length === 0 && !place.isCarriedOnly && !this.selection.absenceOf(folder)) this.addFolder(folder);
    for (const entry of entries) this.take(entry, place);
  }

  private take({ name, kind, isUtf8 }: FolderEntry, place: Place): void {
    const { carry, outputs } = this.selection;
    const path = place.folder.endsWith(sep) ? place.folder + name : place.folder + sep + name;
    // TypeScript's record of what it has built would make it skip a build of this edition.
    if (VERSION_CONTROL.has(name) || name.endsWith('.tsbuildinfo') || outputs.includes(path)) return;
    const isIgnored = place.isCarriedOnly || place.isIgnored(path, kind.isDirectory());
    if (name === 'node_modules' && this.holdsPackages(path, isIgnored)) {
      const comesAlong = place.isCarriedOnly ? carry.takes(path) : !this.selection.absenceOf(place.folder);
      if (comesAlong) this.addPackages(path);
      return;
    }
    const comesAlong =
      !isIgnored || carry.takes(path) || (!place.isCarriedOnly && !kind.isDirectory() && name.startsWith('.env'));
    if (!comesAlong && !(kind.isDirectory() && carry.mayTakeBelow(path))) return void this.contents.ignored.push(path);

    if (!isUtf8) this.leaveOut(path, 'Its name is not UTF-8');
    else if (kind.isDirectory()) this.visit({ ...place, folder: path, isCarriedOnly: isIgnored });
    else if (kind.isSymbolicLink()) this.takeLink(path, { ...place, isCarriedOnly: isIgnored });
    else if (kind.isFile()) this.addFile(path);
    else this.leaveOut(path, 'It is a pipe, a socket or a device');
  }

  /** A `node_modules` with tracked files, as among the fixtures of a test, is source, and a source is never linked. */
  private holdsPackages(path: string, isIgnored: boolean): boolean {
    return (
      isFolder(path) && (isIgnored || !trackedIn(dirname(path), 'node_modules').some((each) => each !== 'node_modules'))
    );
  }

  /**
   * A link out of the project becomes a copy of what it leads to. Kept as a link, it would give the command files with
   * all their branches, and let it change them.
   */
  private takeLink(path: string, place: Place): void {
    const { root } = this.origin;
    const isSound = existsSync(path);
    const target = isSound ? realpathSync.native(path) : resolve(realpathSync(place.folder), readlinkSync(path));
    if (isInside(root, target)) {
      if (this.selection.absenceOf(path)) return void this.contents.absent.push(path);
      this.addFolder(place.folder);
      this.contents.links.set(path, target);
    } else if (!isSound) {
      this.leaveOut(path, 'This link leads nowhere');
    } else if (statSync(target).isFile()) {
      this.selection.onFolder?.(dirname(target));
      this.addFile(path);
    } else if (!isFolder(target)) {
      this.leaveOut(path, 'This link leads to a pipe, a socket or a device');
    } else if ([root, ...place.entered].some((folder) => isInside(target, folder))) {
      this.leaveOut(path, 'This link leads to a folder that holds it');
    } else {
      const isIgnoredThere = ignoredIn(target);
      const isIgnored: Skip = (each, asFolder) => isIgnoredThere(join(target, relative(path, each)), asFolder);
      this.visit({ ...place, folder: path, isIgnored, entered: [...place.entered, target] });
    }
  }

  private addFile(path: string): void {
    if (this.selection.absenceOf(path)) return void this.contents.absent.push(path);
    this.addFolder(dirname(path));
    this.contents.files.push(path);
  }

  private addPackages(path: string): void {
    this.addFolder(dirname(path));
    this.contents.packages.push(path);
  }

  /** A folder comes with the first thing in it, so that one whose files are all absent is not there either. */
  private addFolder(folder: string): void {
    if (this.contents.folders.has(folder)) return;
    if (folder !== this.origin.base) this.addFolder(dirname(folder));
    this.contents.folders.add(folder);
  }

  private leaveOut(path: string, reason: string): void {
    this.reporter.problem(relative('.', path), 'warning', `${reason}, so it is left out of the copy.`);
  }
}
