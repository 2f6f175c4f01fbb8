import { HashifError, messageOf } from '../../compiler/core/diagnostics';
import type { Hooks, Parse, PassOptions } from './compilation';

// Babel refuses two plugins that both return a tree from `parserOverride`, so hashif must know when to stand back.

/** Shared by every copy of this package that a configuration may load. */
const OWN = Symbol.for('hashif.hook');
const CLAIMED = Symbol.for('hashif.claimed');

type Hook = (...parameters: never[]) => unknown;

/** Marks a hook as hashif's, and keeps Babel from dressing its errors a second time. */
export function ownHook<T extends Hook>(hook: T): T {
  const guarded = (...parameters: never[]): unknown => {
    try {
      return hook(...parameters);
    } catch (error) {
      // Babel would add a frame from the file being compiled, though the fault may lie in an included one.
      if (error instanceof HashifError) {
        const { message } = error;
        Object.defineProperty(error, 'message', { get: () => message, set: () => undefined });
      }
      throw error;
    }
  };
  return Object.assign(guarded, { [OWN]: true }) as unknown as T;
}

export function othersWith(
  hook: keyof Hooks,
  { plugins = [], presets = [] }: PassOptions,
): NonNullable<PassOptions['plugins']> {
  return [...plugins, ...presets.flatMap((pass) => pass.plugins ?? [])].filter(
    (plugin) => plugin[hook] && !(OWN in plugin[hook]),
  );
}

/** Whether another plugin will parse this file. The only way to know is to ask it. */
export function isParsedByAnother(code: string, pass: PassOptions, parse: Parse): boolean {
  if (CLAIMED in pass) return true;
  return othersWith('parserOverride', pass).some((plugin) => {
    try {
      return plugin.parserOverride!(code, pass.parserOpts, parse) !== undefined;
    } catch (error) {
      const advice = `The plugin \`${plugin.key}\` parses this file in hashif's place, so all its branches must parse together.`;
      throw Object.assign(error as Error, { message: `${messageOf(error)}\n${advice}` });
    }
  });
}

/** Tells a second hashif in the same configuration that this file has its tree. */
export function claim(pass: PassOptions): void {
  Object.defineProperty(pass, CLAIMED, { value: true });
}
