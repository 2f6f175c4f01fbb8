import { escapeRegExp } from '../../compiler/core/search';
import { assertNoSlipIn } from '../../project/config/only';
import type { Project } from '../../project/config/project';
import { ignoredIn, type Skip } from '../../project/files/ignored';
import { listFiles } from '../../project/files/listing';
import { projectAround } from '../../project/files/manifests';
import { SILENT } from '../../project/files/reporter';
import { realPathOf } from '../../project/files/stats';

export type BlockList = RegExp | RegExp[];

/** What Metro hides if a configuration names nothing. */
const DEFAULT = /[\\/]__tests__[\\/]/;

export function withAbsentFiles(blockList: BlockList | undefined, project: Project): RegExp[] {
  const others = [blockList ?? DEFAULT].flat();
  const paths = absentPathsOf(project).flatMap((path) => [path, realPathOf(path)]);
  if (paths.length === 0) return others;
  // Metro joins the list into one expression, and so wants the same flags in all.
  const absent = new RegExp(`^(?:${[...new Set(paths)].map(escapeRegExp).join('|')})(?:$|[\\\\/])`, others[0]?.flags);
  return [...others, absent];
}

/** The outermost files and folders that the build does not have. Metro takes no function, so they must be looked for now. */
function absentPathsOf({ config, only, absenceOf }: Project): string[] {
  const absent: string[] = [];
  const skippedIn = (folder: string): Skip => {
    const isIgnored = ignoredIn(folder);
    return (path, isFolder) => {
      const isAbsent = absenceOf(path) !== undefined;
      if (isAbsent) absent.push(path);
      return isAbsent || isIgnored(path, isFolder);
    };
  };
  const folder = realPathOf(config!.folder);
  const present = listFiles([projectAround(folder, folder)], { skippedIn }, SILENT).map(({ path }) => path);
  assertNoSlipIn(only, [...present, ...absent]);
  return absent;
}
