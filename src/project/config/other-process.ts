import { spawnSync } from 'node:child_process';
import { writeSync } from 'node:fs';
import { deserialize, serialize } from 'node:v8';
import { HashifError, messageOf } from '../../compiler/core/diagnostics';
import { ModuleLoader } from './loader';

// Babel's plugins and webpack's rules cannot wait. For a configuration with a top-level `await`, this file is run as a
// program that waits in their place.

type Answer = { data: unknown; imports: string[] } | { fault: string };

/** The answer has a pipe of its own, since the configuration may print. */
const ANSWER_FD = 3;

export function readInAnotherProcess(path: string): Exclude<Answer, { fault: string }> {
  const { output } = spawnSync(process.execPath, [__filename, path, ...process.argv.slice(1)], {
    stdio: ['ignore', 2, 2, 'pipe'],
    // `NODE_OPTIONS` may load `/register`, which would read the configuration again. An editor's Node is Electron.
    env: { ...process.env, NODE_OPTIONS: withoutRegister(process.env.NODE_OPTIONS), ELECTRON_RUN_AS_NODE: '1' },
    maxBuffer: Infinity,
  });
  const bytes = output?.[ANSWER_FD];
  const answer = bytes?.length
    ? (deserialize(bytes) as Answer)
    : { fault: `${path}: Its top-level \`await\` has never ended.` };
  if ('fault' in answer) throw new HashifError('invalid-option', answer.fault);
  return answer;
}

function withoutRegister(nodeOptions = ''): string {
  return nodeOptions.replace(/(?:--import|--require|-r)[= ]\S*hashif\/register\S*/g, '');
}

async function answerFor(path: string): Promise<Buffer> {
  try {
    const loader = new ModuleLoader();
    return serialize({ data: await loader.readWaiting(path), imports: loader.files.slice(1) });
  } catch (error) {
    const withFunctions = `${path} has both a top-level \`await\` and a function among its options, and a plugin can take only one of the two. Compute the awaited value without \`await\`, as with \`readFileSync\`.`;
    return serialize({ fault: error instanceof HashifError ? messageOf(error) : withFunctions });
  }
}

// The configuration sees the arguments of the process that has asked for it.
if (require.main === module)
  void answerFor(process.argv.splice(1, 2)[1]!).then((bytes) => {
    for (let written = 0; written < bytes.length;) written += writeSync(ANSWER_FD, bytes, written);
    process.exit();
  });
