import { HashifError } from '../../compiler/core/diagnostics';
import { VERSION } from '../../compiler/core/version';
import { explain, isSystemError, UsageError } from '../../project/files/errors';
import { type Call, parseCall } from './arguments';
import type { Command } from './command';
import { HELP } from './help';
import { loadSetup, type Setup } from './setup';

/** Each is loaded only when it is called. It returns whether all went well, or else an exit code. */
const COMMANDS: Record<Exclude<Command, 'lsp'>, () => (call: Call, setup: Setup) => Promise<boolean | number>> = {
  build: () => (require('./build') as typeof import('./build')).build,
  init: () => (require('./init') as typeof import('./init')).init,
  check: () => (require('./check') as typeof import('./check')).check,
  symbols: () => (require('./symbols') as typeof import('./symbols')).symbols,
  audit: () => (require('./audit') as typeof import('./audit')).audit,
  run: () => (require('./run') as typeof import('./run')).run,
  retire: () => (require('./retire') as typeof import('./retire')).retire,
};

/** Returns the exit code: 0 done, 1 a fault in a source file, 2 a wrong call. */
export async function main(argv: string[]): Promise<number> {
  let helpCall = 'hashif --help';
  try {
    const call = parseCall(argv, (command) => {
      if (command !== 'build') helpCall = `hashif ${command} --help`;
    });
    if (call.help || call.version) {
      process.stdout.write(call.help ? HELP[call.command] : `${VERSION}\n`);
      return 0;
    }
    // The language server reads the configuration itself, and goes on when that has a fault.
    if (call.command === 'lsp') return await (require('./lsp') as typeof import('./lsp')).lsp(call);
    const command = COMMANDS[call.command]();
    const outcome = await command(call, await loadSetup(call));
    if (typeof outcome === 'number') return outcome;
    return outcome ? 0 : 1;
  } catch (error) {
    if (!(error instanceof UsageError || error instanceof HashifError || isSystemError(error))) throw error;
    process.stderr.write(`hashif: ${explain(error)}\nRun \`${helpCall}\` for the usage.\n`);
    return 2;
  }
}
