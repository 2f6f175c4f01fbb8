import { type Comment, NO_DIRECTIVES, scanText } from '../../compiler/1-scan/language';
import { knownLanguageOf } from '../../compiler/1-scan/languages';
import { lazy } from '../../compiler/core/lazy';
import { rangeAt } from '../../compiler/core/ranges';
import { Source } from '../../compiler/core/source';
import { buildFile, type BuiltFile } from '../../compiler/pipeline/preprocess';
import { type Build, isCovered } from '../config/build';
import { decodeInput } from '../files/input';
import type { ProjectFiles } from './files';
import { type Import, importsIn } from './imports';
import { type Resolution, Resolver } from './resolver';

export interface Edge extends Import {
  /** The text that its offset counts in. */
  source: Source;
  resolution: Resolution;
}

/** A file as one build has it. */
export interface Module {
  path: string;
  /** An empty text stands for a binary file. */
  file: Source;
  live: Source;
  /** Those of the live text. */
  comments(): Comment[];
  imports: Edge[];
  /** The imports that stand in losing text. */
  lostImports(): Edge[];
  /** What has become of its directives, if it has any. */
  applied?: BuiltFile;
  /** What has kept it from being read or built. It then counts as live as a whole. */
  fault?: unknown;
}

/** Reads files for the graphs of all builds. One without directives is read and scanned once. */
export class Modules {
  private readonly resolver = new Resolver();
  private readonly texts = new Map<string, Source>();
  private readonly plain = new Map<string, Module>();

  constructor(private readonly files: ProjectFiles) {}

  /** Gives the text of a file that has not been asked about yet: one that was read anyway, or one that is not on disk. */
  provide(path: string, text: Source): void {
    if (!this.texts.has(path)) this.texts.set(path, text);
  }

  moduleOf(path: string, build: Build): Module {
    try {
      const file = this.textOf(path, build);
      const context = { ...build.context, pick: undefined, needsAllComments: true };
      const applied = isCovered(this.files.inputAt(path), build.project) ? buildFile(file, context) : undefined;
      if (!applied) return this.plainModule(path, build);
      const lostImports = lazy(() => this.lostImportsOf(applied, path));
      return { ...this.scanned(applied.result, path, build), file, lostImports, applied };
    } catch (fault) {
      return { ...this.plainModule(path, build), fault };
    }
  }

  private lostImportsOf({ edits, unit }: BuiltFile, path: string): Edge[] {
    const { expanded, drops } = edits;
    const lost = importsIn(expanded.text, unit.language, () => edits).filter(({ offset }) => rangeAt(drops, offset));
    return this.edgesOf(lost, expanded, path);
  }

  private textOf(path: string, { context }: Build): Source {
    if (!this.texts.has(path)) {
      const input = this.files.inputAt(path);
      const file = decodeInput(input, input.read(), context.settings)?.source;
      this.texts.set(path, file ?? new Source('', input.path));
    }
    return this.texts.get(path)!;
  }

  private plainModule(path: string, build: Build): Module {
    const file = this.texts.get(path) ?? new Source('', this.files.inputAt(path).path);
    if (!this.plain.has(path)) this.plain.set(path, this.scanned(file, path, build));
    return this.plain.get(path)!;
  }

  private scanned(live: Source, path: string, { context }: Build): Module {
    const language = knownLanguageOf(path, context.settings);
    // JSON has no imports, and a lock file is long. A minified library has none of ours, and may need the parser.
    if (!language || path.endsWith('.json') || isMinified(live.text))
      return { path, file: live, live, comments: () => [], imports: [], lostImports: () => [] };
    const scan = lazy(() => scanText(live.text, language, NO_DIRECTIVES));
    const imports = this.edgesOf(importsIn(live.text, language, scan), live, path);
    return { path, file: live, live, comments: () => scan().comments, imports, lostImports: () => [] };
  }

  private edgesOf(imports: Import[], source: Source, importer: string): Edge[] {
    return imports.map((each) => Object.assign(each, { source, resolution: this.resolver.resolve(each, importer) }));
  }
}

function isMinified(text: string): boolean {
  const [shortest, averageLine] = [20_000, 500];
  return text.length > shortest && text.length > averageLine * text.split('\n').length;
}
