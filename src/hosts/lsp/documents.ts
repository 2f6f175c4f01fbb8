import { pathToFileURL } from 'node:url';
import type { TextDocumentContentChangeEvent, TextDocumentItem } from 'vscode-languageserver-protocol';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { contentStart } from '../../compiler/core/lines';
import { Source } from '../../compiler/core/source';
import { syntaxOf } from '../../compiler/javascript/parse';
import { pathOfUrl } from '../../project/files/paths';
import { sourceOnDisk } from '../../project/files/read';
import type { Scripts } from '../../tools/editor/variant';

/** A document that is no file, such as one that has never been saved, keeps its URI as its path. */
export function pathOf(uri: string): string {
  return uri.startsWith('file:') ? pathOfUrl(uri) : uri;
}

const LANGUAGES: Record<string, string> = { ts: 'typescript', tsx: 'typescriptreact', js: 'javascript' };

/** The text of each file: the editor's while it is open, and otherwise that on the disk. */
export class Documents implements Scripts {
  /** It grows with every change of any text. */
  generation = 0;
  private readonly opened = new Map<string, { document: TextDocument; source: Source }>();
  private readonly onDisk = new Map<string, Source | undefined>();

  /** `listed` gives the files of the project. */
  constructor(private readonly listed: () => Iterable<string>) {}

  paths(): string[] {
    return [...new Set([...this.opened.keys(), ...this.listed()])].filter((path) => syntaxOf(path));
  }

  openPaths(): string[] {
    return [...this.opened.keys()];
  }

  sourceAt(path: string): Source | undefined {
    const open = this.opened.get(path);
    if (open) return open.source;
    if (!this.onDisk.has(path)) {
      const text = sourceOnDisk(path)?.text;
      // TypeScript counts the columns of the first line from behind a byte-order mark.
      this.onDisk.set(path, text === undefined ? undefined : new Source(text.slice(contentStart(text)), path));
    }
    return this.onDisk.get(path);
  }

  /** As the editor has spelt it, if it has. */
  uriOf(path: string): string {
    return this.opened.get(path)?.document.uri ?? pathToFileURL(path).href;
  }

  languageOf(path: string): string {
    const byName = path.endsWith('.jsx') ? 'javascriptreact' : LANGUAGES[syntaxOf(path) ?? 'ts']!;
    return this.opened.get(path)?.document.languageId ?? byName;
  }

  open({ uri, languageId, version, text }: TextDocumentItem): void {
    this.keep(TextDocument.create(uri, languageId, version, text));
  }

  change(uri: string, version: number, changes: TextDocumentContentChangeEvent[]): void {
    const open = this.opened.get(pathOf(uri));
    if (open) this.keep(TextDocument.update(open.document, changes, version));
  }

  close(uri: string): void {
    this.opened.delete(pathOf(uri));
    this.forget(pathOf(uri));
  }

  /** For a file that has changed on the disk. */
  forget(path: string): void {
    this.onDisk.delete(path);
    if (!this.opened.has(path)) this.generation++;
  }

  private keep(document: TextDocument): void {
    const path = pathOf(document.uri);
    this.opened.set(path, { document, source: new Source(document.getText(), path) });
    this.generation++;
  }
}
