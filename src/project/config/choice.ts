import { HashifError } from '../../compiler/core/diagnostics';
import type { EnvFiles } from './env-files';
import { type ConfigFile, listOfBuilds, noSuchBuild } from './file';
import type { AllOptions } from './options';

// Which of the configuration's `builds` is in force. A host and an editor hear the same wishes in the same order. Where
// one cannot be met, a host stops, since it would ship the wrong edition, and an editor takes the next.

/** Where a build may be asked for. */
export interface Wishes {
  /** The options of the host or the editor. */
  own: AllOptions;
  config: ConfigFile | undefined;
  /** Called only if the options ask for `.env` files. */
  envFiles(): EnvFiles;
}

/** The names that are asked for, the strongest wish first. */
function* namesAskedFor({ own, config, envFiles }: Wishes): Generator<string> {
  if (own.build !== undefined) yield own.build;
  if (process.env.HASHIF_BUILD) yield process.env.HASHIF_BUILD;
  const inEnvFiles = (own.envFiles ?? config?.options.envFiles) && envFiles().valueOf('HASHIF_BUILD');
  if (inEnvFiles) yield inEnvFiles;
  if (config?.options.build !== undefined) yield config.options.build;
}

/** The build that a host makes. `needsNoBuild`: the caller looks at all builds. */
export function buildForHost(wishes: Wishes, { needsNoBuild }: { needsNoBuild?: boolean }): string | undefined {
  const { own, config } = wishes;
  const names = Object.keys(config?.options.builds ?? {});
  const standsAlone = own.symbols !== undefined || own.config === false || needsNoBuild;
  // `HASHIF_BUILD` may be meant for another package of the workspace.
  if (names.length === 0 && standsAlone && own.build === undefined) return undefined;
  const [name] = namesAskedFor(wishes);
  const where = config ? `${config.path}: ` : 'hashif has found no `hashif.config.*`. ';
  if (name !== undefined && !names.includes(name))
    throw new HashifError('invalid-option', where + noSuchBuild(name, names));
  if (name !== undefined || names.length === 0 || standsAlone) return name;
  const advice = 'Choose one with `HASHIF_BUILD`, `--build`, the option `build`, or `build` in this file.';
  throw new HashifError('invalid-option', `${where}No build is chosen. ${listOfBuilds(names)} ${advice}`);
}

/** The build that an editor shows. `notice` says why, if another was asked for. */
export function buildForEditor(wishes: Wishes): { chosen: string | undefined; notice: string | undefined } {
  const names = Object.keys(wishes.config?.options.builds ?? {});
  const asked = [...namesAskedFor(wishes)];
  const chosen = asked.find((name) => names.includes(name)) ?? names[0];
  const [strongest] = asked;
  if (chosen === undefined || strongest === undefined || strongest === chosen) return { chosen, notice: undefined };
  return { chosen, notice: `${noSuchBuild(strongest, names)} The editor shows \`${chosen}\`.` };
}
