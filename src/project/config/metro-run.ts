import { identityOf } from '../files/identity';
import { stampOf } from '../files/stats';
import type { ConfigFile } from './file';

// Metro reads its configuration once, in one process, and runs Babel in others. Those inherit the environment, so that is
// how the wrapper tells the Babel plugin what the cache's key and the hidden files stand for.

const VARIABLE = 'HASHIF_METRO';

export interface MetroRun {
  config: string;
  /** Of that file and its imports. */
  stamp: string;
  build: string | undefined;
  /** The patterns of `only` whose files Metro does not see. */
  hidden: string[];
}

export function noteMetroRun(run: MetroRun): void {
  process.env[VARIABLE] = JSON.stringify(run);
}

/** Nothing if the wrapper is not in use for this configuration. */
export function metroRunOf({ path }: ConfigFile): MetroRun | undefined {
  const run = JSON.parse(process.env[VARIABLE] ?? 'null') as MetroRun | null;
  return run && identityOf(run.config) === identityOf(path) ? run : undefined;
}

export function stampOfConfig({ path, imports }: ConfigFile): string {
  return [path, ...imports].map(stampOf).join();
}
