import { join } from 'node:path';
import type { Build } from '../../project/config/build';
import { trueSymbolsIn } from '../../project/config/copy-marker';
import { digestOf } from '../../project/config/fingerprint';
import type { Copy } from '../../project/copy/copy';
import type { Receipts } from '../../project/copy/receipts';
import { entryAt, isFolder } from '../../project/files/stats';
import { deliver } from './delivery';
import { isMade, isUntouched, stampsOf } from './freshness';
import { checkedOutputs, rememberOutput, type Surroundings } from './outputs';
import type { Saver } from './saving';

/** What has become of the outputs after a command that has succeeded. */
export interface BroughtBack {
  delivered: string[];
  /** The folders in the old outputs that were named after other builds, and are gone. */
  displaced: string[];
  unwritten: Unwritten[];
}

/** An output that the command has not made. */
export interface Unwritten {
  path: string;
  isInProject: boolean;
  /** By its receipt, this very command has made it the last time. */
  isUsuallyWritten: boolean;
}

export interface Delivery {
  command: string[];
  build: Build;
  copy: Copy;
  surroundings: Surroundings;
  receipts: Receipts;
  saver: Saver;
}

/** Replaces the outputs that the command has made, and writes their receipts. */
export function bringBack(outputs: string[], delivery: Delivery): BroughtBack {
  const { command, build, copy, surroundings, receipts, saver } = delivery;
  const made = outputs.filter((output) => isMade(output, copy));
  const unwritten = outputs.filter((output) => !made.includes(output)).map((path) => unwrittenAt(path, delivery));
  const delivered = made.filter((output) => !isUntouched(output, copy));
  if (delivered.length === 0) return { delivered, displaced: [], unwritten };

  // A long build leaves the project time to change.
  checkedOutputs(delivered, surroundings);
  const displaced = delivered.flatMap((output) => foldersOfOtherBuilds(output, build, copy));
  const facts = {
    build: build.name,
    options: { fingerprint: copy.fingerprint, trueSymbols: trueSymbolsIn(build.project.settings) },
    command: digestOf(command),
    kept: copy.kept,
    sources: receipts.sealSources(copy.sources, copy.digests),
  };
  for (const output of delivered) rememberOutput(output, surroundings.home);
  deliver(delivered, copy, saver, (path, files) => receipts.write({ path, ...facts, files }));
  for (const output of delivered) copy.delivered[output] = stampsOf(output, copy);
  copy.save();
  return { delivered, displaced, unwritten };
}

function unwrittenAt(path: string, { command, receipts }: Delivery): Unwritten {
  const isUsuallyWritten = receipts.of(path)?.command === digestOf(command);
  return { path, isInProject: entryAt(path) !== undefined, isUsuallyWritten };
}

/** Such as `dist/free`, when the build `pro` has written only `dist/pro`. */
function foldersOfOtherBuilds(output: string, { name, project }: Build, copy: Copy): string[] {
  if (!isFolder(output)) return [];
  const others = Object.keys(project.config?.options.builds ?? {}).filter((other) => other !== name);
  return others.map((other) => join(output, other)).filter((path) => isFolder(path) && !entryAt(copy.inCopy(path)));
}
