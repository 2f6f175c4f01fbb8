import { resolve } from 'node:path';
import { UsageError } from '../../project/files/errors';
import { serve } from '../lsp/server';
import type { Call } from './arguments';

export function lsp({ paths, symbols, build, config, 'no-config': noConfig }: Call): Promise<number> {
  if (paths.length > 0) throw new UsageError('`hashif lsp` takes no path. The editor tells it where the project is.');
  if (Object.keys(symbols).length > 0)
    throw new UsageError(
      '`hashif lsp` takes its symbols from the builds of `hashif.config`. Choose one with `--build`.',
    );
  return serve({ build, config: noConfig ? false : config && resolve(config) });
}
