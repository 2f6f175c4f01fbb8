import { HashifError } from '../../core/diagnostics';
import { VERSION } from '../node/version';
import { parseCall, UsageError } from './arguments';
import { build } from './build';
import { check } from './check';
import { HELP } from './help';
import { loadSetup } from './setup';
import { symbols } from './symbols';
import { explain, isSystemError } from './terminal';

const COMMANDS = { build, check, symbols };

/** Returns the exit code: 0 done, 1 a fault in a source file, 2 a wrong call. */
export async function main(argv: string[]): Promise<number> {
  try {
    const call = parseCall(argv);
    if (call.help || call.version) {
      process.stdout.write(call.help ? HELP : `${VERSION}\n`);
      return 0;
    }
    if (call.watch) await (await import('./watch.js')).watch(call);
    return (await COMMANDS[call.command](call, await loadSetup(call))) ? 0 : 1;
  } catch (error) {
    if (!(error instanceof UsageError || error instanceof HashifError || isSystemError(error))) throw error;
    process.stderr.write(`hashif: ${explain(error)}\nRun \`hashif --help\` for the usage.\n`);
    return 2;
  }
}
