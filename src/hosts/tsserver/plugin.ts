import type * as TypeScript from 'typescript';
import type { EditorSettings } from '../../tools/editor/variants';
import { diagnosticMethods } from './diagnostics';
import { editingMethods } from './editing';
import { guestMethods } from './guests';
import type { Method } from './language-service';
import { navigationMethods } from './navigation';
import { searchMethods } from './search';
import { Session } from './session';

/** The plugin may meet itself: tsserver loads it again with tsconfig.json, and an extension brings a copy. The first serves all. */
const SESSION = Symbol.for('hashif.session');

/** tsserver's own service stays on the raw text, where formatting loses nothing. */
export function editorPlugin(isTrusted: (config: EditorSettings) => boolean): TypeScript.server.PluginModuleFactory {
  return ({ typescript: ts }) => {
    let session: Session | undefined;
    return {
      create(info) {
        const { languageService: raw, project } = info;
        if (project.projectService.serverMode !== ts.LanguageServiceMode.Semantic) return raw;
        const holder = project as { [SESSION]?: Session };
        const { [SESSION]: first } = holder;
        const config = info.config as EditorSettings;
        session = holder[SESSION] ??= new Session(ts, info, config, isTrusted);
        if (first) {
          first.configure(config);
          return raw;
        }
        return serviceOf(session);
      },
      onConfigurationChanged: (config: EditorSettings) => session?.configure(config),
    };
  };
}

function serviceOf(session: Session): TypeScript.LanguageService {
  const { raw } = session;
  const own = {
    ...diagnosticMethods(session),
    ...navigationMethods(session),
    ...searchMethods(session),
    ...editingMethods(session),
  };
  const besideGuests = guestMethods(session, own);
  const methods = new Map<string | symbol, unknown>();
  for (const name of Object.keys(own) as (keyof typeof own)[]) {
    methods.set(name, (...values: unknown[]) => {
      const server = !session.sync() ? raw : session.hasGuests ? besideGuests : own;
      return (server[name as keyof typeof server] as Method | undefined)?.apply(server, values);
    });
  }
  methods.set('dispose', () => {
    session.close();
    raw.dispose();
  });
  // A copy of the service would not do: another plugin's may be a proxy that changes its methods later.
  return new Proxy(raw, {
    get: (_, name) => methods.get(name) ?? Reflect.get(raw, name),
    // A later plugin may replace a method, and ours must still find the original.
    set: (_, name, value) => Boolean(methods.set(name, value)),
  });
}
