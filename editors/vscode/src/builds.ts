import { dirname } from 'node:path';
import * as vscode from 'vscode';
import { inactiveRanges } from '../../../src/api';
import { commonOptionsOf } from '../../../src/compiler/core/options';
import { findConfig } from '../../../src/project/config/names';
import { stampOf } from '../../../src/project/files/stats';
import { openWorkspace, type Workspace } from '../../../src/project/config/editor-builds';

/** The configurations of the open files, and the build that the user has chosen. */
export class Builds {
  private readonly known = new Map<string, { workspace: Workspace; state: string }>();

  constructor(private readonly memory: vscode.Memento) {}

  get chosen(): string | undefined {
    return this.memory.get('build');
  }

  async choose(name: string): Promise<void> {
    await this.memory.update('build', name);
  }

  /** Nothing outside a project with a configuration, where no symbol is known and C's `#if` may be meant. */
  workspaceOf({ uri }: vscode.TextDocument): Workspace | undefined {
    const config = uri.scheme === 'file' ? findConfig(dirname(uri.fsPath)) : undefined;
    if (config === undefined) return undefined;
    const { isTrusted } = vscode.workspace;
    const stateOf = ({ files }: Workspace): string => JSON.stringify([this.chosen, isTrusted, files.map(stampOf)]);
    const known = this.known.get(config);
    if (known && known.state === stateOf(known.workspace)) return known.workspace;
    const workspace = openWorkspace(dirname(config), { build: this.chosen, isTrusted });
    this.known.set(config, { workspace, state: stateOf(workspace) });
    return workspace;
  }

  inactiveIn(document: vscode.TextDocument): vscode.Range[] {
    const workspace = this.workspaceOf(document);
    if (!workspace || workspace.fault !== undefined) return [];
    const { options, root, covers, absenceOf } = workspace.builds[0].project;
    const filename = document.uri.fsPath;
    if (absenceOf(filename))
      return [new vscode.Range(document.positionAt(0), document.positionAt(document.getText().length))];
    const ranges = covers(filename)
      ? inactiveRanges(document.getText(), { ...commonOptionsOf(options), filename, root: root.folder })
      : [];
    return ranges.map(({ start, end }) => new vscode.Range(document.positionAt(start), document.positionAt(end)));
  }
}
