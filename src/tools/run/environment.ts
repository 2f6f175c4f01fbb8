import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Copy } from '../../project/copy/copy';
import { withoutGitLocation } from '../../project/files/git';
import { ancestorsOf, isInside, relocated } from '../../project/files/paths';

/**
 * What npm, pnpm and Yarn set for a script, to say where its project is. Users' own variables stay as they are, since
 * one may name the place for a report.
 */
const NAMES_THE_PROJECT =
  /^(?:NODE_PATH|INIT_CWD|PROJECT_CWD|PNPM_SCRIPT_SRC_DIR|npm_package_json|npm_config_local_prefix)$/;

/**
 * A task runner may keep one cache for all checkouts of a repository. It would give one copy the result of another, wherever
 * its list of a task's inputs has a gap. Each counts these paths from the root of its workspace.
 */
const OWN_CACHES = { NX_CACHE_DIRECTORY: '.nx/cache', TURBO_CACHE_DIR: '.turbo/cache' };

/** The environment for a command that starts at `cwd` in a copy. */
export function environmentIn(copy: Copy, cwd: string, build: string | undefined): NodeJS.ProcessEnv {
  const env = withoutGitLocation(process.env);
  for (const name of Object.keys(env).filter((each) => NAMES_THE_PROJECT.test(each)))
    env[name] = relocated(env[name]!, copy.origin.root, copy.root);
  if (env.NODE_OPTIONS) env.NODE_OPTIONS = relocatedOptions(env.NODE_OPTIONS, copy.origin.root, copy.root);

  // On Windows its name is `Path`.
  const pathName = Object.keys(env).find((name) => name.toUpperCase() === 'PATH') ?? 'PATH';
  const bins = ancestorsOf(cwd)
    .filter((folder) => isInside(copy.top, folder))
    .map((folder) => join(folder, 'node_modules', '.bin'));
  // What git ignores, such as a Python environment, is only in the project.
  const others = (env[pathName]?.split(delimiter) ?? []).map((folder) => {
    const inCopy = relocated(folder, copy.origin.root, copy.root);
    return inCopy !== folder && existsSync(inCopy) ? inCopy : folder;
  });
  return { ...env, ...OWN_CACHES, [pathName]: [...bins, ...others].join(delimiter), PWD: cwd, HASHIF_BUILD: build };
}

/** Node cuts its options at blanks. Within double quotes it does not, and there a backslash escapes the next character. */
function relocatedOptions(options: string, from: string, to: string): string {
  return options.replace(/(?:"(?:\\.|[^"\\])*"|[^ "])+/g, (written) => {
    const word = written.replace(/"((?:\\.|[^"\\])*)"/g, (_, inner: string) => inner.replace(/\\(.)/g, '$1'));
    const moved = word.includes('file:')
      ? relocated(word, pathToFileURL(from).href, pathToFileURL(to).href)
      : relocated(word, from, to);
    if (moved === word) return written;
    // Yarn cuts its own options out again, and would leave half of a needless pair of quotes.
    return !/[ "]/.test(moved) ? moved : `"${moved.replace(/["\\]/g, '\\$&')}"`;
  });
}
