import { relative } from 'node:path';
import { HashifError } from '../../compiler/core/diagnostics';
import { lazy } from '../../compiler/core/lazy';
import { hasInheritedKey } from '../../project/config/cache-key';
import { copyAround } from '../../project/config/copy-marker';
import { metroRunOf, stampOfConfig } from '../../project/config/metro-run';
import { failingRules } from '../../project/config/only';
import type { Project } from '../../project/config/project';

/** Holds the plugin to what Metro's cache and its list of files were set up for. */
export function agreeWithMetro({ config, build, isDefaultBuild, only, settings }: Project): void {
  const run = metroRunOf(config!);
  if (!run) {
    // In a copy of `hashif run` the sources themselves differ between builds, and Metro's key has their text.
    const isSafe = hasInheritedKey() || copyAround(config!.folder, config!.path) !== undefined;
    if (config!.options.builds && !isSafe && settings.rules.get('bypassed') !== 'off') warnOfCache();
    return;
  }
  if (run.stamp !== stampOfConfig(config!))
    throw new HashifError(
      'bypassed',
      `${relative('.', config!.path)} has changed since Metro was started, and its cache would mix the builds. Start Metro again.`,
    );
  // Babel may be given another build than the wrapper's, as for a platform, if that has the same files.
  const absent = failingRules(only, settings).map(({ pattern }) => pattern);
  if (absent.join() !== run.hidden.join() || (isDefaultBuild && build !== run.build))
    throw new HashifError(
      'invalid-option',
      `Babel makes the build \`${build}\`, but Metro was started for \`${run.build}\`, and has the files of that. Start it with \`HASHIF_BUILD=${build}\`.`,
    );
}

const warnOfCache = lazy(() => {
  console.warn(
    [
      "hashif: Metro's cache cannot tell one build from another, so the next bundle may be this edition again. Put this in metro.config.js:",
      "  const withHashif = require('babel-plugin-hashif/metro');",
      '  module.exports = withHashif(getDefaultConfig(__dirname));',
    ].join('\n'),
  );
  return true;
});
