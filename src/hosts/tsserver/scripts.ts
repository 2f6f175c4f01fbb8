import type * as TypeScript from 'typescript';
import { Source } from '../../compiler/core/source';
import { syntaxOf } from '../../compiler/javascript/parse';
import type { Scripts } from '../../tools/editor/variant';
import { fileIn } from './language-service';

/** A file in a language that only another plugin knows, such as a component of Vue or Svelte. */
export function isGuest(path: string): boolean {
  return !syntaxOf(path) && /\.(?!json$)\w+$/.test(path);
}

/** The scripts as tsserver's own program has them. */
export class ProjectScripts implements Scripts {
  private readonly sources = new Map<string, Source>();

  constructor(
    private readonly raw: TypeScript.LanguageService,
    private readonly project: TypeScript.server.Project,
  ) {}

  paths(): string[] {
    const files = this.raw.getProgram()?.getSourceFiles() ?? [];
    return files.map(({ fileName }) => fileName);
  }

  sourceAt(path: string): Source | undefined {
    // A file that only hidden code imports is no part of the project.
    const text = fileIn(this.raw, path)?.text ?? this.project.readFile(path);
    if (text === undefined) return undefined;
    if (this.sources.get(path)?.text !== text) this.sources.set(path, new Source(text, path));
    return this.sources.get(path);
  }
}
