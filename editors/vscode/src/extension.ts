import * as vscode from 'vscode';
import { Builds } from './builds';

const TYPING_MS = 150;

interface TypeScriptExtension {
  getAPI(version: 0): { configurePlugin(name: string, config: object): void } | undefined;
}

export function activate({ subscriptions, workspaceState }: vscode.ExtensionContext): void {
  const { commands, window, workspace } = vscode;
  const builds = new Builds(workspaceState);
  const grey = window.createTextEditorDecorationType({ opacity: '0.4' });
  const status = window.createStatusBarItem('build', vscode.StatusBarAlignment.Left);
  status.name = 'hashif build';
  status.command = 'hashif.chooseBuild';

  const show = (): void => {
    const dims = workspace.getConfiguration('hashif').get('dim', true);
    for (const editor of window.visibleTextEditors)
      editor.setDecorations(grey, dims ? builds.inactiveIn(editor.document) : []);
    const current = window.activeTextEditor && builds.workspaceOf(window.activeTextEditor.document);
    if (!current) return status.hide();
    status.text = current.fault
      ? '$(warning) hashif'
      : `$(symbol-boolean) hashif: ${current.builds[0].name ?? 'one build'}`;
    status.tooltip = current.fault ?? 'Choose the build that the editor shows';
    status.show();
  };

  const update = async (): Promise<void> => {
    show();
    const typescript = await vscode.extensions
      .getExtension<TypeScriptExtension>('vscode.typescript-language-features')
      ?.activate();
    typescript
      ?.getAPI(0)
      ?.configurePlugin('hashif-typescript', { build: builds.chosen, dim: false, isTrusted: workspace.isTrusted });
  };

  let timer: NodeJS.Timeout | undefined;
  const showSoon = (): void => {
    clearTimeout(timer);
    timer = setTimeout(show, TYPING_MS);
  };

  const chooseBuild = async (): Promise<void> => {
    const current = window.activeTextEditor && builds.workspaceOf(window.activeTextEditor.document);
    if (!current?.names.length)
      return void window.showInformationMessage(current?.fault ?? 'No hashif.config with `builds` governs this file.');
    const name = await window.showQuickPick(current.names, { placeHolder: 'The build that the editor shows' });
    if (name === undefined) return;
    await builds.choose(name);
    await update();
  };

  // A provider of folding ranges would switch off folding by indentation, in the languages that have no other.
  const foldInactive = async (editor: vscode.TextEditor): Promise<void> => {
    const { document, selections } = editor;
    const folds = builds
      .inactiveIn(document)
      .filter(({ start, end }) => start.line > 0 && end.character === document.lineAt(end.line).text.trimEnd().length)
      .filter(({ start }) => start.character === document.lineAt(start.line).firstNonWhitespaceCharacterIndex)
      .map(({ start, end }) => new vscode.Selection(start.line - 1, 0, end.line, end.character));
    if (folds.length === 0) return;
    editor.selections = folds;
    await commands.executeCommand('editor.createFoldingRangeFromSelection');
    editor.selections = selections.map(({ active }) => {
      const start = folds.find((fold) => fold.contains(active))?.start ?? active;
      return new vscode.Selection(start, start);
    });
  };

  const watcher = workspace.createFileSystemWatcher('**/{hashif.config.*,.env,.env.*}');
  subscriptions.push(
    ...[grey, status, watcher, { dispose: () => clearTimeout(timer) }],
    ...[watcher.onDidChange, watcher.onDidCreate, watcher.onDidDelete].map((event) => event(showSoon)),
    workspace.onDidChangeTextDocument(showSoon),
    workspace.onDidSaveTextDocument(showSoon),
    workspace.onDidChangeConfiguration(showSoon),
    workspace.onDidGrantWorkspaceTrust(update),
    window.onDidChangeActiveTextEditor(show),
    window.onDidChangeVisibleTextEditors(show),
    commands.registerCommand('hashif.chooseBuild', chooseBuild),
    commands.registerCommand(
      'hashif.foldInactive',
      () => window.activeTextEditor && foldInactive(window.activeTextEditor),
    ),
  );
  void update();
}
