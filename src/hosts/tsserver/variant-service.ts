import type * as TypeScript from 'typescript';
import type { Variant } from '../../tools/editor/variant';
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

/** A language service that sees one variant at a time. It is made when first asked. */
export class VariantService {
  private generation = 0;
  private made: TypeScript.LanguageService | undefined;

  /** With `hasGuests`, another plugin has brought files of its own language into the project. */
  constructor(
    private readonly ts: typeof TypeScript,
    private readonly info: TypeScript.server.PluginCreateInfo,
    private variant: Variant,
    private readonly hasGuests: boolean,
  ) {}

  seeing(variant: Variant): TypeScript.LanguageService {
    if (variant !== this.variant) this.generation++;
    this.variant = variant;
    return (this.made ??= this.ts.createLanguageService(this.host(), this.registry()));
  }

  close(): void {
    this.made?.dispose();
  }

  private isAltered(fileName: string): boolean {
    return this.variant.viewAt(fileName) !== undefined || this.variant.trial.has(fileName);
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
      getScriptVersion: (fileName) => {
        const view = this.variant.viewAt(fileName);
        if (view) return `hashif ${view.version}`;
        return this.variant.trial.has(fileName) ? `trial ${this.generation}` : project.getScriptVersion(fileName);
      },
      fileExists: (fileName) => this.variant.trial.has(fileName) || project.fileExists(fileName),
      getScriptSnapshot: (fileName) => {
        // A file that only hidden code imports is no part of the project.
        const text = this.isAltered(fileName)
          ? this.variant.textAt(fileName)
          : (this.rawFile(fileName)?.text ?? project.readFile(fileName));
        return text === undefined ? undefined : ScriptSnapshot.fromString(text);
      },
    };
    if (this.hasGuests) own.resolveModuleNameLiterals = this.resolveAsProject;
    return { ...borrowed, ...own } as TypeScript.LanguageServiceHost;
  }

  /** Only Vue's plugin knows where `./A.vue` leads, and it has told tsserver's own program. */
  private readonly resolveAsProject: Resolve = (literals, fileName, reference, options, file) => {
    const { ts, info } = this;
    const program = info.languageService.getProgram() as ResolvingProgram;
    const rawFile = this.rawFile(fileName);
    return literals.map((literal) => {
      const mode = ts.getModeForUsageLocation(file, literal, reference?.commandLine.options ?? options);
      const known = rawFile && program.getResolvedModule?.(rawFile, literal.text, mode);
      return known?.resolvedModule
        ? known
        : ts.resolveModuleName(literal.text, fileName, options, info.project, undefined, reference, mode);
    });
  };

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
      const shared = !this.isAltered(fileName) && (this.rawFile(fileName) as Redirect | undefined);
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

type Resolve = NonNullable<TypeScript.LanguageServiceHost['resolveModuleNameLiterals']>;

/** TypeScript has this method from 5.3 on, but does not declare it. */
interface ResolvingProgram {
  getResolvedModule?(
    file: SourceFile,
    name: string,
    mode: TypeScript.ResolutionMode,
  ): TypeScript.ResolvedModuleWithFailedLookupLocations | undefined;
}
