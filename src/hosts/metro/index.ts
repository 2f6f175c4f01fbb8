import { join, relative, resolve } from 'node:path';
import { cacheKeyAt } from '../../project/config/cache-key';
import { copyAround } from '../../project/config/copy-marker';
import { noteMetroRun, stampOfConfig } from '../../project/config/metro-run';
import { failingRules } from '../../project/config/only';
import { openProject } from '../../project/config/project';
import { isInside } from '../../project/files/paths';
import { realPathOf } from '../../project/files/stats';
import { announce } from '../../tools/transform/announce';
import { warnUnlessListed } from './babel-config';
import { type BlockList, withAbsentFiles } from './block-list';
import { bypassedAmong, filesOf } from './files';

interface MetroConfig {
  projectRoot?: string;
  cacheVersion?: string;
  /** Where Metro finds the older `blacklistRE`, it does not read `blockList`. */
  resolver?: { blockList?: BlockList; blacklistRE?: BlockList; sourceExts?: readonly string[] };
}

/**
 * Adds the build to the key of Metro's cache, and hides the files that `only` keeps out of it. The directives are applied by
 * the Babel plugin. The configuration may be a function or a promise.
 */
function withHashif<T extends object>(metroConfig: T = {} as T): T {
  if (typeof metroConfig === 'function')
    return (async (defaults: MetroConfig) =>
      extended(await (metroConfig as (defaults: MetroConfig) => MetroConfig)(defaults), defaults)) as T;
  if ('then' in metroConfig) return Promise.resolve(metroConfig).then(withHashif) as T;
  return extended(metroConfig) as T;
}

function extended(config: MetroConfig, defaults: MetroConfig = {}): MetroConfig {
  const root = resolve(config.projectRoot ?? defaults.projectRoot ?? '.');
  const project = openProject({}, { root });
  const { config: file, build, only, settings } = project;
  const hidden = failingRules(only, settings).map(({ pattern }) => pattern);
  if (file) noteMetroRun({ config: file.path, stamp: stampOfConfig(file), build, hidden });
  announce(project, { info: console.warn, warn: console.warn });
  const isInCopy = copyAround(root, file?.path) !== undefined;
  if (!isInCopy) warnUnlessListed(root);

  const resolver = { ...defaults.resolver, ...config.resolver };
  const { present = [], absent = [] } = file && !isInCopy ? filesOf(project) : {};
  const copied = absent.filter((path) => isInside(join(realPathOf(root), 'public'), path));
  const bypassed = [...bypassedAmong(present, resolver.sourceExts ?? [], project), ...copied];
  if (bypassed.length > 0 && settings.rules.get('bypassed') !== 'off')
    console.warn(
      `hashif: These do not pass through Babel, so what this build should lack of them may ship: ${bypassed.map((path) => relative('.', path)).join(', ')}. Build with \`hashif run\`.`,
    );

  // React Native's `bundle` sets NODE_ENV only after this, and its `start` never does. A configuration may read that.
  const mode = process.env.NODE_ENV ?? process.argv[2];
  const version = config.cacheVersion ?? defaults.cacheVersion;
  const keyed = { ...config, cacheVersion: [version, 'hashif', cacheKeyAt(root), build, mode].join('-') };
  if (absent.length === 0) return keyed;
  const key = resolver.blacklistRE ? 'blacklistRE' : 'blockList';
  return { ...keyed, resolver: { ...config.resolver, [key]: withAbsentFiles(resolver[key], absent, root) } };
}

export = withHashif;
