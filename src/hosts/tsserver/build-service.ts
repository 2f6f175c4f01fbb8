import { resolve } from 'node:path';
import type * as TypeScript from 'typescript';
import { Source } from '../../compiler/core/source';
import type { Build } from '../../project/config/build';
import { projectionOf } from '../../tools/view/projection';
import { absentViewOf, forcedView, type View, viewOf } from '../../tools/view/view';
import { fileIn } from './language-service';

type SourceFile = TypeScript.SourceFile;

/** What a private service borrows of the project. A proxy of the whole project would crash. */
const BORROWED =
  `getCompilationSettings getScriptFileNames getScriptKind getCurrentDirectory getDefaultLibFileName getNewLine
  useCaseSensitiveFileNames readFile fileExists directoryExists getDirectories readDirectory realpath getCancellationToken
  getProjectReferences useSourceOfProjectReferenceRedirect getGlobalTypingsCacheLocation includePackageJsonAutoImports
  getPackageJsonAutoImportProvider getPackageJsonsVisibleToFile getNearestAncestorDirectoryWithPackageJson`.split(
    /\s+/,
  );

/** A view with the text that TypeScript is served for it. */
export interface Served extends View {
  text: string;
  version: string;
}

let versions = 0;

/** A language service that sees one build. It is made when first asked. */
export class BuildService {
  private readonly views = new WeakMap<SourceFile, Served | undefined>();
  private overrides = new Map<string, Served>();
  private generation = 0;
  private made: TypeScript.LanguageService | undefined;

  constructor(
    private readonly ts: typeof TypeScript,
    private readonly info: TypeScript.server.PluginCreateInfo,
    private readonly build: Build,
    private readonly onInclude: (path: string) => void,
  ) {}

  get service(): TypeScript.LanguageService {
    return (this.made ??= this.ts.createLanguageService(this.host(), this.registry()));
  }

  get name(): string | undefined {
    return this.build.name;
  }

  viewAt(fileName: string): Served | undefined {
    const file = this.rawFile(fileName);
    return this.overrides.get(fileName) ?? (file && this.viewOfFile(file));
  }

  viewOfFile(file: SourceFile): Served | undefined {
    if (!this.views.has(file)) {
      const view = this.newView(new Source(file.text, file.fileName));
      view?.dependencies.forEach(this.onInclude);
      this.views.set(file, view && served(view));
    }
    return this.views.get(file);
  }

  /** Makes one position in each of some files live, for the time of `action`. */
  forcing<T>(positions: ReadonlyMap<string, number>, action: () => T): T {
    const forced = Array.from(positions, ([fileName, position]) => {
      return [fileName, served(forcedView(this.viewAt(fileName)!, this.build.context, position))] as const;
    });
    return this.overriding(forced, action);
  }

  /** Serves other text for a file, for the time of `action`. */
  serving<T>(fileName: string, text: string, action: () => T): T {
    return this.overriding([[fileName, served(this.viewAt(fileName)!, text)]], action);
  }

  close(): void {
    this.made?.dispose();
  }

  private newView(file: Source): View | undefined {
    const { project, context } = this.build;
    const path = resolve(file.filename);
    if (project.absenceOf(path)) return absentViewOf(file, context);
    return project.covers(path) ? viewOf(file, context) : undefined;
  }

  private overriding<T>(views: (readonly [string, Served])[], action: () => T): T {
    const before = this.overrides;
    this.overrides = new Map([...before, ...views]);
    this.generation++;
    try {
      return action();
    } finally {
      this.overrides = before;
      this.generation++;
    }
  }

  private rawFile(fileName: string): SourceFile | undefined {
    return fileIn(this.info.languageService, fileName);
  }

  private host(): TypeScript.LanguageServiceHost {
    const { project, languageService: raw } = this.info;
    const { ScriptSnapshot } = this.ts;
    const methods = project as unknown as Record<string, (() => unknown) | undefined>;
    const borrowed = Object.fromEntries(BORROWED.map((name) => [name, methods[name]?.bind(project)]));
    const fileCount = (): number | undefined => raw.getProgram()?.getSourceFiles().length;
    let [known, isStale] = [fileCount(), false];
    const own: Partial<TypeScript.LanguageServiceHost> & Pick<TypeScript.CompilerHost, 'hasInvalidatedResolutions'> = {
      getProjectVersion: () => {
        // An import that a new file or package has mended must be resolved again.
        isStale = known !== fileCount();
        known = fileCount();
        return `${project.getProjectVersion()} ${this.generation}`;
      },
      hasInvalidatedResolutions: () => isStale,
      getScriptVersion: (fileName) => this.viewAt(fileName)?.version ?? project.getScriptVersion(fileName),
      getScriptSnapshot: (fileName) => {
        // A file that only hidden code imports is no part of the project.
        const text = this.viewAt(fileName)?.text ?? this.rawFile(fileName)?.text ?? project.readFile(fileName);
        return text === undefined ? undefined : ScriptSnapshot.fromString(text);
      },
    };
    return { ...borrowed, ...own } as TypeScript.LanguageServiceHost;
  }

  /** Files without directives are shared with tsserver's own program, so a build costs little more than its checker. */
  private registry(): TypeScript.DocumentRegistry {
    const { ts } = this;
    const registry = ts.createDocumentRegistry();
    const parsed = new Map<string, SourceFile>();
    const acquire: typeof registry.acquireDocumentWithKey = (
      fileName,
      _path,
      _host,
      _key,
      snapshot,
      version,
      kind,
      options,
    ) => {
      const shared = !this.viewAt(fileName) && (this.rawFile(fileName) as Redirect | undefined);
      if (shared) return shared.redirectInfo?.unredirected ?? shared;
      const known = parsed.get(fileName) as (SourceFile & { version: string }) | undefined;
      // Never by a range of change: one character in a condition changes text far away.
      if (known?.version !== version)
        parsed.set(fileName, ts.createLanguageServiceSourceFile(fileName, snapshot, options!, version, false, kind));
      return parsed.get(fileName)!;
    };
    return {
      ...registry,
      acquireDocumentWithKey: acquire,
      updateDocumentWithKey: acquire,
      releaseDocumentWithKey() {},
    };
  }
}

/** A second copy of a package's file stands for the first. */
type Redirect = SourceFile & { redirectInfo?: { unredirected: SourceFile } };

function served(view: View, text = projectionOf(view)): Served {
  return { ...view, text, version: `hashif ${versions++}` };
}
