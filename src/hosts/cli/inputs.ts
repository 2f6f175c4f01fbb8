import { buffer } from 'node:stream/consumers';
import { UNNAMED } from '../../compiler/1-scan/languages';
import { UsageError } from '../../project/files/errors';
import { git } from '../../project/files/git';
import { ignoredIn } from '../../project/files/ignored';
import type { Input } from '../../project/files/input';
import { listFiles, type ListingOptions } from '../../project/files/listing';
import type { Call } from './arguments';
import { terminal } from './terminal';

/** The name of an object in git, by SHA-1 or SHA-256. */
const HASH = '(?:[0-9a-f]{40}|[0-9a-f]{64})';
/** A ref points at an object, or at another ref. */
const TARGET = `(?:${HASH}|ref:\\S+)`;

/** The lines that git writes to the stdin of its hooks. */
const LINES_OF_HOOKS = [
  // pre-push: what is pushed as the user wrote it, its hash, the remote's ref, and that ref's hash.
  new RegExp(`^.+ ${HASH} refs/\\S+ ${HASH}$`),
  // pre-receive, post-receive and reference-transaction: the old target, the new one, and the ref.
  new RegExp(`^${TARGET} ${TARGET} \\S+$`),
  // post-rewrite: the old commit, the new one, and maybe more.
  new RegExp(`^${HASH} ${HASH}(?: .*)?$`),
];

/** The files that a call names, those in its folders, or else stdin. */
export async function inputsOf(
  { paths, filename }: Pick<Call, 'paths' | 'filename'>,
  options: ListingOptions = {},
): Promise<Input[]> {
  if (paths.length === 0 || (paths.length === 1 && paths[0] === '-')) {
    if (paths.length === 0 && process.stdin.isTTY) throw new UsageError('Name a file or a folder, or pipe text in.');
    const bytes = await buffer(process.stdin);
    return [{ path: filename ?? UNNAMED, read: () => bytes }];
  }
  if (filename !== undefined)
    throw new UsageError('`--filename` names the text on stdin, so it does not go with a path.');
  return listFiles(paths, options, terminal);
}

/** The inputs of a command that looks at a project: without what git ignores, and with no path the working directory. */
export async function sourcesOf(call: Pick<Call, 'paths' | 'filename'>): Promise<Input[]> {
  const mayBePiped = call.paths.length === 0 && !call.filename;
  const inputs = mayBePiped && process.stdin.isTTY ? [] : await inputsOf(call, { skippedIn: ignoredIn });
  if (!mayBePiped) return inputs;
  const piped = inputs[0]?.read().toString() ?? '';
  // In CI, stdin is there and empty, and in some of git's hooks it holds a list. To check either would always pass.
  if (isListOfGit(piped)) assertWorkingTree();
  else if (piped !== '') return inputs;
  return inputsOf({ paths: ['.'] }, { skippedIn: ignoredIn });
}

function isListOfGit(text: string): boolean {
  const lines = text.trimEnd().split(/\r?\n/);
  return LINES_OF_HOOKS.some((pattern) => lines.every((line) => pattern.test(line)));
}

/** The hooks that receive a push run in git's own folder, which holds no sources. */
function assertWorkingTree(): void {
  if (git('.', ['rev-parse', '--is-inside-git-dir']).stdout.trim() !== 'true') return;
  throw new UsageError(
    "This hook runs in git's own folder, which holds no sources. Check the commit out into a folder, and name that.",
  );
}
