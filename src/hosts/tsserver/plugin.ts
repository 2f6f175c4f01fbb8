import type * as TypeScript from 'typescript';
import { diagnosticMethods } from './diagnostics';
import { editingMethods } from './editing';
import { navigationMethods } from './navigation';
import { type PluginConfig, Session } from './session';

/** The plugin may meet itself: tsserver loads it again with tsconfig.json, and an extension brings a copy. The first serves all. */
const SESSION = Symbol.for('hashif.session');

/** tsserver's own service stays on the raw text, where formatting and refactoring lose nothing. */
export function editorPlugin(isTrusted: (config: PluginConfig) => boolean): TypeScript.server.PluginModuleFactory {
  return ({ typescript: ts }) => {
    let session: Session | undefined;
    return {
      create(info) {
        const { languageService: raw, project } = info;
        if (project.projectService.serverMode !== ts.LanguageServiceMode.Semantic) return raw;
        const holder = project as { [SESSION]?: Session };
        const { [SESSION]: first } = holder;
        const config = info.config as PluginConfig;
        session = holder[SESSION] ??= new Session(ts, info, config, isTrusted);
        if (first) {
          first.configure(config);
          return raw;
        }
        return serviceOf(session);
      },
      onConfigurationChanged: (config: PluginConfig) => session?.configure(config),
    };
  };
}

function serviceOf(session: Session): TypeScript.LanguageService {
  const { raw } = session;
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
}
