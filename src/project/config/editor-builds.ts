import { join } from 'node:path';
import { messageOf } from '../../compiler/core/diagnostics';
import { type Build, buildOf } from './build';
import { buildForEditor } from './choice';
import { EnvFiles, envFilesOf } from './env-files';
import { type ConfigFile, readConfig } from './file';
import { assertIsTheOne, CONFIG_NAMES, findConfig, isModule } from './names';
import { configPathOf, openProject } from './project';

export interface EditorOptions {
  /** The build to show. Default: as for any host, else the first. */
  build?: string | undefined;
  config?: string | false | undefined;
  /** Whether a configuration may be run, if it is a module. */
  isTrusted: boolean;
}

/** The builds of a folder, as an editor needs them: there is always one to show. */
export interface Workspace {
  /** The chosen one comes first. */
  builds: [Build, ...Build[]];
  /** In the order of the configuration. */
  names: string[];
  /** Why the configuration is not in force. */
  fault: string | undefined;
  /** Why another build is shown than the one that was asked for. */
  notice: string | undefined;
  /** The files that all this comes from. Some may not be there yet. */
  files: string[];
}

export function openWorkspace(root: string, { build, config: given, isTrusted }: EditorOptions): Workspace {
  const path = given === undefined ? findConfig(root) : configPathOf({ config: given }, root);
  const files = path === undefined ? CONFIG_NAMES.map((name) => join(root, name)) : [path];
  const open = (name: string | undefined, config?: ConfigFile): Build => {
    const project = openProject({ build: name, config: config?.path ?? false }, { root, config, needsNoBuild: true });
    // A fault in `only` shows with the first file that is asked about, and must show here, where it is caught.
    project.absenceOf(root);
    return { ...buildOf(project), name };
  };
  const without = (fault: string): Workspace => ({
    builds: [open(undefined)],
    names: [],
    fault,
    notice: undefined,
    files,
  });
  if (path !== undefined && !isTrusted && isModule(path))
    return without(`${path} is not run in an untrusted workspace.`);
  try {
    if (path !== undefined && given === undefined) assertIsTheOne(path);
    const config = path === undefined ? undefined : readConfig(path);
    const names = Object.keys(config?.options.builds ?? {});
    const envFiles = (): EnvFiles => new EnvFiles(envFilesOf(config!.folder, 'development'));
    // An editor's setting that is left empty asks for nothing.
    const { chosen, notice } = buildForEditor({ own: { build: build || undefined }, config, envFiles });
    const others = names.filter((name) => name !== chosen).map((name) => open(name, config));
    const builds: Workspace['builds'] = [open(chosen, config), ...others];
    return {
      builds,
      names,
      fault: undefined,
      notice,
      files: [...new Set([...files, ...builds.flatMap(({ project }) => project.files)])],
    };
  } catch (error) {
    return without(messageOf(error).split('\n')[0]!);
  }
}
