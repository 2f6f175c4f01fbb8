import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Context } from '../../3-plan/types';
import { messageOf } from '../../core/diagnostics';
import { BOOLEAN, isRecord, type Options, resolveOptions, TEXT } from '../../core/options';
import type { Output } from '../../pipeline/preprocess';
import { CONFIGURATIONS, contextFor, OUTPUT } from '../node/context';
import { decode } from '../node/encoding';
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

const RULES = { root: TEXT, pick: TEXT, output: OUTPUT, sourceMap: BOOLEAN, configurations: CONFIGURATIONS };

export async function loadSetup(call: Call): Promise<Setup> {
  const file = (call.config === undefined ? {} : await loadData(call.config)) as Config;
  resolveOptions(file, RULES);
  const config = {
    ...file,
    symbols: { ...file.symbols, ...call.symbols },
    // A file's `output` is for its builds. Only the flag may make `--in-place` lose text.
    output: call.output ?? (call['in-place'] ? 'toggle' : (file.output ?? 'strip')),
    configurations: call.configurations === undefined ? file.configurations : await loadData(call.configurations),
  } as Config & Pick<Setup, 'output'>;
  const context = contextFor(resolveOptions(config, RULES), config.root ?? '.', config.pick);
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
    const bytes = readFileSync(path);
    if (!/\.[cm]?[jt]s$/.test(path)) {
      const decoded = decode(bytes, path);
      if (!decoded || decoded.source.legacy) throw new Error('it is not UTF-8 or UTF-16; save it as UTF-8');
      return JSON.parse(decoded.source.text.trimStart());
    }
    const module = (await import(pathToFileURL(resolve(path)).href)) as Record<string, unknown>;
    const data = module.default ?? { ...module };
    return isRecord(data) && data.__esModule ? data.default : data;
  } catch (error) {
    throw new UsageError(`Cannot read ${path}: ${messageOf(error)}`);
  }
}
