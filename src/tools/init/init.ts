import { writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { type ConfigFile, noSuchBuild } from '../../project/config/file';
import { UsageError } from '../../project/files/errors';
import { isInside } from '../../project/files/paths';
import { realPathOf } from '../../project/files/stats';
import { writeIfChanged } from '../../project/files/write';
import { assertGoodNames, configurationFor, symbolOf } from './configuration';
import { Manifest } from './manifest';
import { linterLineFor, pluginLinesFor, type Toolchain, toolchainOf } from './toolchains';

const DEFAULT_BUILDS = ['free', 'pro'];

/** What `init` does to a project. Nothing is written until `carryOut` is called. */
export interface Initiation {
  /** Nothing where the project has a configuration already. */
  configuration: { name: string; text: string } | undefined;
  /** The scripts to add, and the names of those that are there already. */
  scripts: Map<string, string>;
  keptScripts: string[];
  /** The command that builds the last of the builds, and a symbol that is true in it, if that is known. */
  example: { command: string; symbol: string | undefined };
  /** What the user must still see to, each as a sentence. */
  gaps: string[];
  pluginLines: string[];
  linterLine: string | undefined;
  /** The commands that start the project's dev server and its tests through `hashif run`. */
  throughRun: string[];
  carryOut(): void;
}

/** Plans the set-up of the project in a folder. `existing` is the configuration that it stands under, if any. */
export function initiationOf(folder: string, given: string[], existing: ConfigFile | undefined): Initiation {
  const manifest = new Manifest(folder);
  const builds = buildsFrom(given, existing);
  const found = toolchainOf(manifest);
  // An output is replaced whole, so it must be a folder of its own.
  const isUsable = (output: string): boolean =>
    relative(folder, join(folder, output)) !== '' && !output.startsWith('/') && isInside(folder, join(folder, output));
  const toolchain = { ...found, outputs: found.outputs?.every(isUsable) ? found.outputs : undefined };

  const name = manifest.isModule ? 'hashif.config.js' : 'hashif.config.mjs';
  const configuration = existing ? undefined : { name, text: configurationFor(builds, toolchain) };
  const hasOutputs = existing?.options.outputs !== undefined && realPathOf(existing.folder) === realPathOf(folder);
  const wanted = scriptsFor(builds, manifest, toolchain, existing && !hasOutputs ? (toolchain.outputs ?? []) : []);
  const scripts = new Map([...wanted].filter(([script]) => !Object.hasOwn(manifest.scripts, script)));

  return {
    configuration,
    scripts,
    keptScripts: [...wanted.keys()].filter((script) => !scripts.has(script)),
    example: {
      command: `${manifest.manager} run ${[...wanted.keys()].at(-1)}`,
      symbol: existing ? undefined : symbolOf(builds.at(-1)!),
    },
    gaps: gapsIn(manifest, toolchain, hasOutputs),
    pluginLines: pluginLinesFor(manifest, toolchain),
    linterLine: linterLineFor(manifest),
    throughRun: commandsThroughRun(manifest),
    carryOut() {
      if (scripts.size > 0) writeIfChanged(manifest.path, manifest.withScripts(scripts));
      if (configuration) writeFileSync(join(folder, name), configuration.text, { flag: 'wx' });
    },
  };
}

function buildsFrom(given: string[], existing: ConfigFile | undefined): string[] {
  const configured = existing && Object.keys(existing.options.builds ?? {});
  const builds = given.length > 0 ? given : configured?.length ? configured : DEFAULT_BUILDS;
  assertGoodNames(builds);
  const missing = configured && builds.find((build) => !configured.includes(build));
  if (missing === undefined) return builds;
  throw new UsageError(
    `${relative('.', existing!.path)} is there already, and \`init\` overwrites nothing. ${noSuchBuild(missing, configured!)} ` +
      'Add the build to that file, and run this again.',
  );
}

function scriptsFor(
  builds: string[],
  manifest: Manifest,
  { command }: Toolchain,
  outputs: string[],
): Map<string, string> {
  // With `run-s build:*`, the script `build` would call ours, and ours would call it again.
  const prefix = Object.values(manifest.scripts).some((script) => /\bbuild:(?:\*|\.|\/)/.test(script))
    ? 'edition'
    : 'build';
  // Only behind `--` does npm pass the arguments of `npm run build:free -- --base=/app/` on.
  const call = manifest.manager === 'npm' ? 'npm run build --' : `${manifest.manager} run build`;
  const build = manifest.scripts.build === undefined && command ? command : call;
  const flags = outputs
    .map((output) => ` --out ${/^[\w./-]+$/.test(output) ? output : JSON.stringify(output)}`)
    .join('');
  return new Map(builds.map((name) => [`${prefix}:${name}`, `hashif run --build ${name}${flags} -- ${build}`]));
}

function commandsThroughRun({ scripts, manager, runner }: Manifest): string[] {
  const server = ['dev', 'start', 'serve'].find((name) => Object.hasOwn(scripts, name));
  return [
    ...(server ? [`${runner} hashif run --watch -- ${manager} run ${server}`] : []),
    ...(Object.hasOwn(scripts, 'test') ? [`${runner} hashif run -- ${manager} run test`] : []),
  ];
}

/** The scripts that a package manager runs by itself when it packs or publishes. */
const PACKING_HOOKS = ['prepack', 'prepare', 'prepublish', 'prepublishOnly'];

function gapsIn(manifest: Manifest, { command, outputs }: Toolchain, hasOutputs: boolean): string[] {
  const gaps: string[] = [];
  if (!manifest.dependsOn('babel-plugin-hashif'))
    gaps.push(
      'package.json does not list babel-plugin-hashif. Install it, so that the scripts find the command `hashif`.',
    );
  if (manifest.scripts.build === undefined && !command)
    gaps.push('package.json has no script `build`, which the new scripts call. Add one that builds your project.');
  if (!outputs && !hasOutputs)
    gaps.push(
      'hashif cannot tell which folder your build writes. Name it in `outputs` in the configuration, or no result will reach the project.',
    );
  const { build } = manifest.scripts;
  for (const hook of PACKING_HOOKS.filter((name) => build && manifest.commandsOf(name).includes(build)))
    gaps.push(
      `The script \`${hook}\` runs a plain build, so a published package would have all branches. Let it call one of the new scripts.`,
    );
  return gaps;
}
