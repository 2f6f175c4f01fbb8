import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Context } from '../../3-plan/types';
import { HashifError, messageOf } from '../../core/diagnostics';
import { BOOLEAN, isRecord, type Options, resolveOptions, TEXT } from '../../core/options';
import type { Output } from '../../pipeline/preprocess';
import { CONFIGURATIONS, contextFor, OUTPUT } from '../node/context';
import { readJson } from '../node/data-file';
import { type Call, UsageError } from './arguments';

interface Config extends Options {
  root?: string;
  pick?: string;
  output?: Output;
  sourceMap?: boolean;
  configurations?: Record<string, unknown>[];
}

/** The flags laid over the configuration file. */
export interface Setup extends Pick<Config, 'configurations'> {
  context: Context;
  output: Output;
  sourceMap: boolean;
}

const OPTIONS = { root: TEXT, pick: TEXT, output: OUTPUT, sourceMap: BOOLEAN, configurations: CONFIGURATIONS };

export async function loadSetup(call: Call): Promise<Setup> {
  const file = (call.config === undefined ? {} : await loadData(call.config)) as Config;
  resolveOptions(file, OPTIONS);
  const config = {
    ...file,
    symbols: { ...file.symbols, ...call.symbols },
    // A file's `output` is for its builds. Only the flag may make `--in-place` lose text.
    output: call.output ?? (call['in-place'] ? 'toggle' : (file.output ?? 'strip')),
    configurations: call.configurations === undefined ? file.configurations : await loadData(call.configurations),
  } as Config & Pick<Setup, 'output'>;
  const context = contextFor(resolveOptions(config, OPTIONS), config.root ?? '.', config.pick);
  return {
    context,
    output: config.output,
    sourceMap: call['source-map'] ?? (!call['in-place'] && (config.sourceMap ?? false)),
    configurations: config.configurations,
  };
}

/** JSON, or the default export of a module. */
async function loadData(path: string): Promise<unknown> {
  try {
    if (!/\.[cm]?[jt]s$/.test(path)) return readJson(path);
    const module = (await import(pathToFileURL(resolve(path)).href)) as Record<string, unknown>;
    const data = module.default ?? { ...module };
    return isRecord(data) && data.__esModule ? data.default : data;
  } catch (error) {
    if (error instanceof HashifError) throw error;
    throw new UsageError(`Cannot read ${path}: ${messageOf(error)}`);
  }
}
