import { resolve } from 'node:path';
import { cacheKeyAt } from '../../project/config/cache-key';
import { copyAround } from '../../project/config/copy-marker';
import { noteMetroRun, stampOfConfig } from '../../project/config/metro-run';
import { failingRules } from '../../project/config/only';
import { openProject } from '../../project/config/project';
import { announce } from '../../tools/transform/announce';
import { warnUnlessListed } from './babel-config';
import { type BlockList, withAbsentFiles } from './block-list';

interface MetroConfig {
  projectRoot?: string;
  cacheVersion?: string;
  /** Where Metro finds the older `blacklistRE`, it does not read `blockList`. */
  resolver?: { blockList?: BlockList; blacklistRE?: BlockList };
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
  if (!copyAround(root, file?.path)) warnUnlessListed(root);

  const version = config.cacheVersion ?? defaults.cacheVersion ?? '';
  const keyed = { ...config, cacheVersion: `${version}-hashif-${cacheKeyAt(root)}-${build ?? ''}` };
  if (hidden.length === 0) return keyed;
  const resolver = { ...defaults.resolver, ...config.resolver };
  const key = resolver.blacklistRE ? 'blacklistRE' : 'blockList';
  return { ...keyed, resolver: { ...config.resolver, [key]: withAbsentFiles(resolver[key], project) } };
}

export = withHashif;
