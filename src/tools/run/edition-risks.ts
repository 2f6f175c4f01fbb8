import { basename, dirname, relative } from 'node:path';
import { knownLanguageOf } from '../../compiler/1-scan/languages';
import type { Build } from '../../project/config/build';
import { CONFIG_NAMES } from '../../project/config/names';
import type { Contents } from '../../project/copy/contents';
import type { Copy } from '../../project/copy/copy';
import { ignoredIn } from '../../project/files/ignored';
import { listFiles } from '../../project/files/listing';
import { isInPackages, isInside, mentionsOf } from '../../project/files/paths';
import { sourceOnDisk } from '../../project/files/read';
import { type Reporter, SILENT } from '../../project/files/reporter';
import { isFolder, realPathOf } from '../../project/files/stats';

// The ways in which even a copy can give the wrong edition. None stops the run, but each is told.

export function reportRisks(command: string[], contents: Contents, copy: Copy, build: Build, reporter: Reporter): void {
  const warn = (path: string, message: string): void =>
    reporter.problem(relative('.', path) || '.', 'warning', message);
  const { config, only, matches, settings } = build.project;
  const files = [...contents.files, ...contents.links.keys(), ...contents.absent];

  if (
    !config &&
    Object.keys(settings.symbols).length === 0 &&
    contents.files.some((path) => !copy.isVerbatim(copy.inCopy(path)))
  )
    warn(
      '.',
      'There is no hashif.config and no `-D`, so every symbol is undefined. The options of plugins do not count here.',
    );

  const { root, gitRefusal } = copy.origin;
  if (gitRefusal)
    warn(
      root,
      `The copy has no repository, and only the .gitignore files say what stays behind, since git refuses this one: ${gitRefusal}`,
    );

  for (const { pattern } of only.filter((rule) => !files.some(rule.matches)))
    warn(
      config!.path,
      `\`${pattern}\` in \`only\` matches no file, so it keeps nothing out of a build. Correct it or remove it.`,
    );

  const isInnerConfig = (path: string): boolean =>
    CONFIG_NAMES.includes(basename(path)) && isInside(config?.folder ?? '.', dirname(dirname(path))) && matches(path);
  for (const path of contents.files.filter(isInnerConfig))
    warn(
      path,
      'This configuration is not read: one serves the whole copy. To use it, start in its folder. To leave its files as they are, name that folder in `exclude`.',
    );

  for (const word of command.slice(1).filter((each) => namesSource(each, copy.origin.root)))
    warn(
      copy.origin.root,
      `The argument \`${word}\` names the project itself, where files have all their branches. Write it as a relative path.`,
    );

  for (const [link, target] of copy.packages.foreign) reportLinkedPackage(link, realPathOf(target), build, reporter);
}

function namesSource(word: string, root: string): boolean {
  return Array.from(word.matchAll(mentionsOf(root))).some(
    ({ index }) => !word.startsWith('node_modules', index + root.length + 1),
  );
}

/** A package that `npm link` has put there lies outside the copy. Names the first of its files that has directives. */
function reportLinkedPackage(link: string, target: string, { project, context }: Build, reporter: Reporter): void {
  if (!isFolder(target) || isInPackages(target)) return;
  const { unreadDirectives } =
    require('../../compiler/pipeline/unread') as typeof import('../../compiler/pipeline/unread');
  const reason = `${relative('.', link)} is a link out of the project, and \`hashif run\` leaves it as it is. Move the package into the repository, or name it in \`exclude\`.`;
  for (const { path } of listFiles([target], { skippedIn: ignoredIn }, SILENT)) {
    const file = knownLanguageOf(path, context.settings) && project.matches(path) && sourceOnDisk(path);
    const [note] = file ? unreadDirectives(file, context, reason, 'bypassed') : [];
    if (note) return reporter.note(note);
  }
}
