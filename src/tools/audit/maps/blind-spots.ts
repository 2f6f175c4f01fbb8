import { lazy } from '../../../compiler/core/lazy';
import { subtract, textOf } from '../../../compiler/core/ranges';
import { type ModuleGraph, targetOf } from '../../../project/graph/graph';
import type { Module } from '../../../project/graph/modules';
import type { BuiltFile } from '../built-files';
import type { Loss } from '../losses';

const DECLARATIONS = /\.d\.[cm]?ts$/;
/** These may hold a whole page, and are programs. */
const COMPONENT = /\.(?:[jt]sx?|astro|vue|svelte|mdx)$/;
const PAGE = /\.html?$/;
/** What a page has between its tags, scripts included. Its title and its styles are often written by the bundler. */
const BETWEEN_TAGS = /(?<!<(?:title|style)\b[^<>]{0,200})>([^<]+)/g;

/** The reasons why it may prove nothing that no map leads into a loss. Tell it what the maps show, and then ask. */
export class Doubts {
  /** The losses in a file that some map does not fit. */
  readonly unfit = new Set<Loss>();
  /** The losses into whose `winner` a map leads. */
  readonly outdone = new Set<Loss>();
  /** The files that the maps list or may list, or that have shipped just as the build has them. */
  readonly listed = new Set<string>();
  /** The files amid whose built code there is some that no mapping accounts for. */
  readonly withBlindSpots = new Set<string>();
  /** The installed packages that were bundled. */
  readonly packages = new Set<string>();
  /** For each loss, a built file of its package that was bundled, and that cannot be traced. */
  readonly behindBuiltFiles = new Map<Loss, string>();
  /** A page with text or a script that no source page has. Any code may have made that, in the build. */
  private renderedPage: string | undefined;
  private readonly declarations: string[] = [];

  constructor(
    private readonly losses: Loss[],
    private readonly live: Module[],
    private readonly graph: ModuleGraph,
  ) {}

  /** For the built files that no map covers, and that can hold code or its results all the same. */
  add(file: BuiltFile): void {
    if (DECLARATIONS.test(file.path)) this.declarations.push(compact(file.text()));
    if (this.renderedPage !== undefined || !PAGE.test(file.path)) return;
    const texts = Array.from(file.text().matchAll(BETWEEN_TAGS), ([, text]) => compact(text!));
    if (texts.some((text) => !this.sourcePages().includes(text))) this.renderedPage = file.path;
  }

  /** The reason, as a sentence. */
  about(loss: Loss): string | undefined {
    const module = this.graph.moduleAt(loss.path);
    const { filename } = module.file;
    const built = this.behindBuiltFiles.get(loss);
    if (built)
      return `The output has ${built}, which cannot be traced to its sources. Audit that package's own output.`;
    if (this.unfit.has(loss)) return `A source map does not fit the text of ${filename}.`;
    if (loss.medium !== 'script' || this.listed.size === 0) return undefined;
    // A bundler leaves no trace of an import statement, but it does of the package.
    const bundled = loss.packages.find((name) => this.packages.has(name));
    if (bundled) return `The package \`${bundled}\` is in the build, and removed code of ${filename} imports it.`;
    if (loss.winner && !this.outdone.has(loss))
      return `No source map shows what has become of a constant or an enum of ${filename}. A minifier may have inlined it.`;
    if (loss.kind === 'branch' && this.mayBeDeclared(loss, module))
      return `A declaration file may have a removed line of ${filename}.`;
    return this.listed.has(loss.path) ? undefined : this.aboutUnlisted(loss, module);
  }

  private aboutUnlisted({ kind, path }: Loss, module: Module): string | undefined {
    const { filename } = module.file;
    // A whole file comes in through some branch, so it is in doubt only if one of those is.
    if (this.renderedPage !== undefined && (kind === 'branch' || this.hasUnlistedBranch()))
      return `No source map lists ${filename}, but it may have run in the build, for a page such as ${this.renderedPage}.`;
    // When webpack's minifier inlines the only function of a module, that module can vanish from the map.
    const importer = this.importers().get(path);
    if (importer !== undefined && kind === 'branch' && hasOwnCode(module))
      return `No source map lists ${filename}, but a minifier may have inlined it into ${importer}.`;
    return undefined;
  }

  private mayBeDeclared({ ranges }: Loss, { file, live }: Module): boolean {
    if (this.declarations.length === 0) return false;
    const lines = textOf(file.text, ranges, '\n').split('\n').map(compact);
    const kept = compact(live.text);
    return lines.some(
      (line) => /\w/.test(line) && !kept.includes(line) && this.declarations.some((text) => text.includes(line)),
    );
  }

  private readonly sourcePages = lazy(() => {
    const pages = this.live.filter(
      ({ file }) => /<(?:body|html|!doctype)\b/i.test(file.text.slice(0, 2000)) && !COMPONENT.test(file.filename),
    );
    return pages.map(({ live }) => compact(live.text)).join();
  });

  private readonly hasUnlistedBranch = lazy(() =>
    this.losses.some(
      ({ kind, medium, path }) => kind === 'branch' && medium !== 'style' && !this.listed.has(path) && !PAGE.test(path),
    ),
  );

  /** What the files with blind spots import, each with its importer. */
  private readonly importers = lazy(() => {
    const edges = [...this.withBlindSpots].flatMap((path) => this.graph.importsOf(path));
    return new Map(edges.filter(({ isType }) => !isType).map((edge) => [targetOf(edge), edge.source.filename]));
  });
}

/** Without what printers and minifiers change. */
function compact(text: string): string {
  return text.replace(/[\s;,'"]+/g, '');
}

/** Whether the live text has a call, a function or an assignment. Imports, exports of names and most types have none. */
function hasOwnCode({ live, comments }: Module): boolean {
  return /[(=]/.test(textOf(live.text, subtract({ start: 0, end: live.text.length }, comments()), ' '));
}
