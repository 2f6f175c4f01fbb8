import { ErrorCodes, type MessageActionItem, MessageType, ResponseError } from 'vscode-languageserver-protocol';
import { isRecord } from '../../compiler/core/options';
import { listOfBuilds, noSuchBuild } from '../../project/config/file';
import type { EditorSettings } from '../../tools/editor/variants';
import type { Client } from './client';
import type { Session } from './session';

export const CHOOSE_BUILD = 'hashif.chooseBuild';

/** Those of our options that an editor has sent. They may stand beside TypeScript's, or under `hashif`. */
export function optionsIn(sent: unknown): EditorSettings {
  if (!isRecord(sent)) return {};
  const { build, config, dim } = isRecord(sent.hashif) ? sent.hashif : sent;
  return {
    ...(typeof build === 'string' && { build }),
    ...((typeof config === 'string' || config === false) && { config }),
    ...(typeof dim === 'boolean' && { dim }),
  };
}

/** Switches to the build of this name. Without one, the user is asked. */
export async function chooseBuild(given: unknown, session: Session, client: Client): Promise<null> {
  const { variants } = session;
  variants.builds();
  const names = [...new Set(variants.workspaces.known.flatMap((workspace) => workspace.names))];
  if (names.length === 0) throw new ResponseError(ErrorCodes.InvalidParams, listOfBuilds(names));
  const ask = (): Promise<MessageActionItem | null | undefined> =>
    client.request('window/showMessageRequest', {
      type: MessageType.Info,
      message: 'Which build is the editor to show?',
      actions: names.map((title) => ({ title })),
    });
  const build = typeof given === 'string' && given !== '' ? given : (await ask())?.title;
  if (build !== undefined && !names.includes(build))
    throw new ResponseError(ErrorCodes.InvalidParams, noSuchBuild(build, names));
  if (build !== undefined) session.configure({ build });
  return null;
}
