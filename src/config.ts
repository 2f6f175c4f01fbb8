import type { Diagnostic } from './compiler/core/diagnostics';
import type { DirectiveFunction, Marker } from './compiler/core/options';
import type { AllOptions } from './project/config/options';

// `babel-plugin-hashif/config`. Each reading of a configuration loads this file, so it imports nothing but types.

export type { Diagnostic, DirectiveFunction, Marker };

/** The options of one build. */
export type BuildConfig = Omit<AllOptions, 'builds' | 'build' | 'config' | 'configurations'>;

/** What `hashif.config.*` exports. */
export interface Config extends BuildConfig, Pick<AllOptions, 'configurations'> {
  /** Name → the options of that build. */
  builds?: Record<string, BuildConfig>;
  /** The build to choose where nothing else does. */
  build?: string;
}

/** Returns its argument. It is there so that an editor can check and complete the options. */
export function defineConfig(config: Config): Config {
  return config;
}
