import { HashifError, messageOf } from '../../compiler/core/diagnostics';
import type { Hooks, Parse, PassOptions } from './compilation';

// Babel refuses two plugins that both return a tree from `parserOverride`, so hashif must know when to stand back.

// A configuration may load several copies of this package, and `Symbol.for` gives them all the same symbols.
/** Marks a hook as hashif's. */
const OWN = Symbol.for('hashif.hook');
/** Marks the options of a file for which hashif has returned a tree. */
const CLAIMED = Symbol.for('hashif.claimed');

type Hook = (...parameters: never[]) => unknown;

/** Marks a hook as hashif's, and keeps Babel from rewriting the messages of its errors. */
export function ownHook<T extends Hook>(hook: T): T {
  const guarded = (...parameters: never[]): unknown => {
    try {
      return hook(...parameters);
    } catch (error) {
      if (error instanceof HashifError) protect(error);
      throw error;
    }
  };
  return Object.assign(guarded, { [OWN]: true }) as unknown as T;
}

/**
 * Babel would add the name and a code frame of the file being compiled. The message has its own, and the fault may lie in
 * an included file. Babel also calls whatever is thrown while it parses a `BABEL_PARSE_ERROR`. `needed-code` is given in
 * place of a syntax error, so it must not pass for one.
 */
function protect(error: HashifError): void {
  const keys = error.code === 'needed-code' ? (['message', 'code'] as const) : (['message'] as const);
  for (const key of keys) {
    const value = error[key];
    // The setter ignores Babel's assignment, where a read-only property would make it throw.
    Object.defineProperty(error, key, { get: () => value, set: () => undefined });
  }
}

/** The plugins of a file that have this hook, apart from hashif. */
export function othersWith(hook: keyof Hooks, pass: PassOptions): Plugins {
  return pluginsOf(pass).filter((plugin) => plugin[hook] && !(OWN in plugin[hook]));
}

/** The options of the other instances of hashif that a file has. */
export function optionsOfOthers(pass: PassOptions, own: object): object[] {
  const instances = pluginsOf(pass).filter(isOwn);
  return instances.length < 2 ? [] : instances.map(({ options }) => options).filter((options) => options !== own);
}

type Plugins = NonNullable<PassOptions['plugins']>;

function pluginsOf({ plugins = [], presets = [] }: PassOptions): Plugins {
  if (presets.length === 0) return plugins;
  return [...plugins, ...presets.flatMap((preset) => preset.plugins ?? [])];
}

/**
 * Moves an instance of hashif in front of the other plugins, so that its `pre` runs before theirs. It is called while
 * Babel goes through this very list, which is safe because the plugins behind the instance keep their places.
 */
export function runFirst(hook: Hook, { plugins = [] }: PassOptions): void {
  const own = plugins.findIndex(({ parserOverride }) => parserOverride === hook);
  const firstOther = plugins.findIndex((plugin) => !isOwn(plugin));
  if (firstOther >= 0 && firstOther < own) plugins.splice(firstOther, 0, ...plugins.splice(own, 1));
}

function isOwn({ parserOverride }: Hooks): boolean {
  return parserOverride !== undefined && OWN in parserOverride;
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
