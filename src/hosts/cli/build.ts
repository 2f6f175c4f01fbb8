import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { UsageError } from '../../project/files/errors';
import { isFolder } from '../../project/files/stats';
import { buildOnce } from '../../project/mirror/job';
import type { Destination, Job } from '../../project/mirror/results';
import type { Call } from './arguments';
import { inputsOf } from './inputs';
import { loadSetup, type Setup } from './setup';
import { plural, printLine, printResult, terminal } from './terminal';

/** `hashif [paths…]` */
export async function build(call: Call, setup: Setup): Promise<boolean> {
  assertOneDestination(call);
  const job = jobOf(call, setup);
  if (setup.context.pick !== undefined && job.output === 'toggle')
    throw new UsageError('`pick` throws the rest of a file away, so it cannot be toggled.');
  const { paths, 'out-dir': outDir } = call;
  if (!call.watch) {
    const outFolder = outDir && resolve(outDir);
    return buildOnce(await inputsOf(call, { skippedIn: () => (path) => path === outFolder }), job, terminal);
  }

  if (outDir === undefined)
    throw new UsageError('`--watch` keeps a folder of results up to date, so it needs `--out-dir`.');
  const { watchFolder } = await import('../../project/mirror/watch.js');
  await watchFolder(paths, outDir, async () => jobOf(call, await loadSetup(call)), {
    ...terminal,
    updated: ({ count, succeeded }) =>
      printLine(`hashif: ${plural(count, 'file')} ${succeeded ? 'updated' : 'read, with faults'}. Watching.`),
    failed: (message) => printLine(`hashif: ${message}`),
  });
  return true;
}

function jobOf(call: Call, setup: Setup): Job {
  const { output = 'strip', sourceMap = false } = setup.project.options;
  return {
    build: setup,
    output,
    sourceMap: call['source-map'] ?? (!call['in-place'] && sourceMap),
    destination: destinationOf(call),
  };
}

function destinationOf({ 'out-file': outFile, 'out-dir': outDir, 'in-place': inPlace }: Call): Destination {
  if (inPlace) return { kind: 'in-place' };
  if (outDir !== undefined) return { kind: 'folder', path: outDir };
  return outFile === undefined ? { kind: 'stream', print: printResult } : { kind: 'file', path: outFile };
}

function assertOneDestination(call: Call): void {
  const { paths, 'out-file': outFile, 'out-dir': outDir, 'in-place': inPlace } = call;
  const readsStdin = paths.length === 0 || paths[0] === '-';
  if ([outFile, outDir, inPlace].filter(Boolean).length > 1)
    throw new UsageError('Choose one of `-o`, `--out-dir` and `--in-place`.');
  if (readsStdin && (outDir ?? inPlace))
    throw new UsageError(`\`${inPlace ? '--in-place' : '--out-dir'}\` needs a file or a folder to work on.`);
  if (!(outDir ?? inPlace) && (paths.length > 1 || paths.some(isFolder)))
    throw new UsageError('Several files need `--out-dir` or `--in-place`.');
  if (outDir !== undefined && existsSync(outDir) && !isFolder(outDir))
    throw new UsageError(`\`--out-dir\` needs a folder, but ${outDir} is a file. For one file, use \`-o\`.`);
  if (inPlace && call['source-map'])
    throw new UsageError('`--source-map` does not go with `--in-place`, which leaves no source to map to.');
}
