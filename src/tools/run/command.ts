import { isatty } from 'node:tty';
import spawn from 'cross-spawn';

/** How a command has ended. */
export interface Exit {
  code: number | null;
  signal: NodeJS.Signals | null;
  /** It was told to stop, so its work may be half done even if it says that all is well. */
  wasInterrupted: boolean;
  /** Why it could not be started. */
  error?: NodeJS.ErrnoException;
}

const SIGNALS: NodeJS.Signals[] =
  process.platform === 'win32'
    ? ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGBREAK']
    : ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT', 'SIGUSR2'];

/** A terminal sends these to the command by itself. To many programs, a second one means "do not clean up". */
const FROM_THE_KEYBOARD = new Set(['SIGINT', 'SIGQUIT', 'SIGBREAK']);

/** Runs a command on our own streams, passes our signals on to it, and waits for its end. */
export function runCommand(
  [command, ...words]: string[],
  place: { cwd: string; env: NodeJS.ProcessEnv },
  onStart?: (pid: number) => void,
): Promise<Exit> {
  let wasInterrupted = false;
  const passOn = (signal: NodeJS.Signals): void => {
    wasInterrupted = true;
    if (!(FROM_THE_KEYBOARD.has(signal) && [0, 1, 2].some((descriptor) => isatty(descriptor)))) child.kill(signal);
  };
  for (const signal of SIGNALS) process.on(signal, passOn);
  // Unlike Node's own `spawn`, this also starts the `.cmd` files that packages have on Windows.
  const child = spawn(command!, words, { ...place, stdio: 'inherit' });
  if (child.pid !== undefined) onStart?.(child.pid);

  return new Promise<Exit>((resolve) => {
    child.on('error', (error) => resolve({ code: null, signal: null, wasInterrupted, error }));
    child.on('exit', (code, signal) => resolve({ code, signal, wasInterrupted }));
  }).finally(() => SIGNALS.forEach((signal) => process.off(signal, passOn)));
}
