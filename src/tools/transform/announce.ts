import { relative } from 'node:path';
import { copyAround } from '../../project/config/copy-marker';
import { EnvFiles } from '../../project/config/env-files';
import type { Project } from '../../project/config/project';
import { isFile } from '../../project/files/stats';
import type { Channel } from './channel';

/** A host may make several bundles, and load its configuration for each. */
const told = new Set<string>();

/** Logs the one line that names the build. In a copy, `hashif run` has done that. `hostEnvPaths` are the `.env` files that the host reads. */
export function announce(
  project: Project,
  channel: Required<Pick<Channel, 'info' | 'warn'>>,
  hostEnvPaths = project.envPaths,
): void {
  const { build, config } = project;
  const key = `${config?.path} ${build}`;
  if (build === undefined || told.has(key) || copyAround(config!.folder, config!.path)) return;
  told.add(key);
  channel.info(`hashif: This is the build \`${build}\`.`);
  const unread = unreadWishOf(project, hostEnvPaths);
  if (unread) channel.warn(unread);
}

/** A build that is named in a `.env` file is not heard of without `envFiles`, or in another folder than the configuration's. */
function unreadWishOf({ build, files: read, isDefaultBuild }: Project, envPaths: string[]): string | undefined {
  const files = isDefaultBuild ? envPaths.filter((path) => !read.includes(path) && isFile(path)) : [];
  const wish = files.length > 0 && new EnvFiles(files).valueOf('HASHIF_BUILD');
  if (!wish || wish === build) return undefined;
  const names = files.map((path) => relative('.', path)).join(' or ');
  return `hashif: ${names} asks for the build \`${wish}\`, but is not read. Set \`envFiles: true\`, and keep the file beside the configuration.`;
}
