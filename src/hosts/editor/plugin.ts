import type * as TypeScript from 'typescript';
import { diagnosticMethods } from './diagnostics';
import { editingMethods } from './editing';
import { navigationMethods } from './navigation';
import { Session } from './session';

/** What `plugins` in tsconfig.json, and `configurePlugin`, may say. */
export interface PluginConfig {
  build?: string;
  config?: string | false;
  /** Greys the dead branches. Default: true. */
  dim?: boolean;
}

/** Two copies of the plugin may meet in a project: its own, and that of an editor's extension. The first one serves both. */
const CONFIGURE = Symbol.for('hashif.configure');

type Configure = (config: PluginConfig) => void;

/** tsserver's own service stays on the raw text, where formatting and refactoring lose nothing. */
export function editorPlugin(isTrusted: (config: PluginConfig) => boolean): TypeScript.server.PluginModuleFactory {
  return ({ typescript: ts }) => {
    let configure: Configure | undefined;
    return {
      create(info) {
        const { languageService: raw, project } = info;
        if (project.projectService.serverMode !== ts.LanguageServiceMode.Semantic) return raw;
        const holder = project as { [CONFIGURE]?: { configure: Configure; owner: string } };
        const { name, ...config } = info.config as PluginConfig & { name: string };
        const first = holder[CONFIGURE];
        if (first && first.owner !== name) {
          ({ configure } = first);
          configure(config);
          return raw;
        }
        const session = new Session(ts, info, config, isTrusted);
        configure = (next) => session.configure(next);
        holder[CONFIGURE] = { configure, owner: name };
        const overrides = Object.entries({
          ...diagnosticMethods(session),
          ...navigationMethods(session),
          ...editingMethods(session),
        }) as [keyof TypeScript.LanguageService, (...values: unknown[]) => unknown][];
        const guarded = overrides.map(([method, override]) => [
          method,
          (...values: unknown[]) => (session.sync() ? override : (raw[method] as typeof override))?.apply(raw, values),
        ]);
        const dispose = (): void => {
          session.close();
          raw.dispose();
        };
        return { ...raw, ...Object.fromEntries(guarded), dispose } as TypeScript.LanguageService;
      },
      onConfigurationChanged: (config: PluginConfig) => configure?.(config),
    };
  };
}
