import { extname, relative } from 'node:path';
import { HashifError } from '../../compiler/core/diagnostics';
import { syntaxOf } from '../../compiler/javascript/parse';
import { buildOf } from '../../project/config/build';
import { assertNoSlipIn } from '../../project/config/only';
import type { Project } from '../../project/config/project';
import { ignoredIn, type Skip } from '../../project/files/ignored';
import { listFiles } from '../../project/files/listing';
import { projectAround } from '../../project/files/manifests';
import { sourceOnDisk } from '../../project/files/read';
import { SILENT } from '../../project/files/reporter';
import { realPathOf } from '../../project/files/stats';
import { viewOf } from '../../tools/view/view';

export interface Files {
  present: string[];
  /** The outermost files and folders that the build does not have. */
  absent: string[];
}

/** Metro takes no function for the files to hide, so they must be looked for now. */
export function filesOf({ config, only, absenceOf }: Project): Files {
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
  assertWholeAssets({ present, absent });
  return { present, absent };
}

/** Metro takes `a.png`, `a@2x.png` and `a.ios.png` for one asset, and reads them all from the disk if it sees one. */
function assertWholeAssets({ present, absent }: Files): void {
  const assetOf = (path: string): string =>
    path.replace(/(?:@[\d.]+x)?(?:\.(?:ios|android|native|web))?(?=\.\w+$)/, '');
  const hidden = new Map(absent.filter((path) => !syntaxOf(path)).map((path) => [assetOf(path), path]));
  const variant = present.find((path) => hidden.has(assetOf(path)));
  if (variant === undefined) return;
  throw new HashifError(
    'invalid-option',
    `\`only\` keeps ${relative('.', hidden.get(assetOf(variant))!)} out, but not ${relative('.', variant)}, which Metro takes for the same asset. Put them into one folder, and name that.`,
  );
}

/** The files with directives that Metro reads without Babel, such as stylesheets. `extensions` are those of its sources. */
export function bypassedAmong(paths: string[], extensions: readonly string[], project: Project): string[] {
  const { context } = buildOf(project);
  return paths
    .filter((path) => !syntaxOf(path) && extensions.includes(extname(path).slice(1)) && project.covers(path))
    .filter((path) => {
      const source = sourceOnDisk(path);
      return source !== undefined && viewOf(source, context)?.dead.length;
    });
}
