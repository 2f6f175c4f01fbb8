import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { pathOfUrl } from '../../project/files/paths';

// Node's CommonJS loader, and tools such as tsx that stand in for it, read a file by themselves whatever a hook has
// given them. So while a file with directives is being loaded, the next read of it is answered with its live text.

const pending = new Map<string, (text: string) => string>();
let restore: (() => void) | undefined;

/** Changes the next read of a file as text. Returns a function that calls that off. */
export function changeNextRead(path: string, change: (text: string) => string): () => void {
  pending.set(path, change);
  restore ??= intercept();
  return () => forget(path);
}

function forget(path: string): void {
  pending.delete(path);
  if (pending.size > 0) return;
  restore?.();
  restore = undefined;
}

/** What to make of the content of a read that starts now. */
function answerTo(file: unknown, encoding: unknown): (content: string | Buffer) => string | Buffer {
  const path = file instanceof URL ? pathOfUrl(file) : String(file);
  const change = encoding ? pending.get(path) : undefined;
  if (change) forget(path);
  return (content) => (change && typeof content === 'string' ? change(content) : content);
}

function intercept(): () => void {
  const { readFileSync, promises } = fs;
  const { readFile } = promises;
  const install = (sync: unknown, async: unknown): void => {
    Object.assign(fs, { readFileSync: sync });
    Object.assign(promises, { readFile: async });
    syncBuiltinESMExports();
  };
  install(
    (...input: Parameters<typeof readFileSync>) => answerTo(input[0], input[1])(readFileSync(...input)),
    (...input: Parameters<typeof readFile>) => readFile(...input).then(answerTo(input[0], input[1])),
  );
  return () => install(readFileSync, readFile);
}
