import { basename, dirname, join, relative, resolve } from 'node:path';
import { lazy } from '../../compiler/core/lazy';
import { outputsOf } from '../config/build';
import type { Project } from '../config/project';
import { ignoredIn, type Skip } from '../files/ignored';
import { fileAt, type Input } from '../files/input';
import { listFiles } from '../files/listing';
import { isInside, slashed } from '../files/paths';
import { SILENT } from '../files/reporter';
import { isFile, realPathOf } from '../files/stats';
import { manifestIn, projectAround } from '../files/manifests';
import type { Import } from './imports';
import { pathOf } from './resolver';

/** `a.test.js`, `a.stories.tsx`, and what is in `__tests__`, `__mocks__` or `.storybook`. */
const TEST_NAME = /\.(?:test|spec|stories|story|cy|e2e|bench)\.\w+$|(?:^|\/)(?:__\w+__|\.storybook)\//;
/** These hold tests where they stand beside a package.json. Deeper down they may be a feature of the product. */
const TEST_FOLDER = /(?:^|\/)(?:tests?|spec|e2e|cypress|stories)(?=\/)/g;

/** The files that the graphs of all builds have in common, each known by its real path. */
export class ProjectFiles {
  /** The workspace, or the configuration's folder. */
  readonly root: string;
  /** The configuration's folder or, without one, the working directory. */
  readonly folder: string;
  private readonly inputs = new Map<string, Input>();
  private readonly tests = new Map<string, boolean>();

  /** `named` are the files of the call, which may lie anywhere. `built` are paths that hold no sources. `start` is a folder of the project. */
  constructor(
    private readonly project: Project,
    named: Input[],
    private readonly built: string[] = [],
    start = process.cwd(),
  ) {
    const cwd = realPathOf(start);
    this.root = projectAround(cwd, project.config?.folder);
    this.folder = realPathOf(project.config?.folder ?? cwd);
    for (const input of named) this.inputs.set(keyOf(input), input);
  }

  /** All but what git ignores and what is built. It is listed only when someone asks. */
  readonly all = lazy((): string[] => {
    const built = new Set([...this.built, ...outputsOf(this.project)].map((path) => realPathOf(resolve(path))));
    const skippedIn = (folder: string): Skip => {
      const isIgnored = ignoredIn(folder);
      return (path, isFolder) => built.has(path) || isIgnored(path, isFolder);
    };
    const filesIn = (folder: string): string[] => listFiles([folder], { skippedIn }, SILENT).map(keyOf);
    const inRoot = filesIn(this.root);
    // The project's own folder may be one that the repository around it ignores.
    const isPassedOver = isInside(this.root, this.folder) && !inRoot.some((path) => isInside(this.folder, path));
    const listed = isPassedOver ? [...inRoot, ...filesIn(this.folder)] : inRoot;
    return [...new Set([...this.inputs.keys(), ...listed])];
  });

  private readonly listed = lazy(() => new Set(this.all()));

  /** An import may lead to a file that is no source, such as the `dist` of a package of the workspace. */
  isGenerated(path: string): boolean {
    return !this.listed().has(path);
  }

  inputAt(path: string): Input {
    return this.inputs.get(path) ?? fileAt(relative('.', path), basename(path));
  }

  /** Tests and stories ship in no build, so they keep no file alive. */
  isTest(path: string): boolean {
    if (!this.tests.has(path)) this.tests.set(path, this.hasNameOfTest(path));
    return this.tests.get(path)!;
  }

  private hasNameOfTest(path: string): boolean {
    const name = slashed(relative(this.root, path));
    if (TEST_NAME.test(name)) return true;
    return Array.from(name.matchAll(TEST_FOLDER)).some(
      ({ index }) => index === 0 || isFile(join(this.root, name.slice(0, index), 'package.json')),
    );
  }

  /** The files that the project's own package.json offers to others. */
  published(): string[] {
    const manifest = manifestIn(this.folder);
    const pathsIn = (value: unknown): string[] =>
      typeof value === 'string' ? [value] : Object.values(value ?? {}).flatMap(pathsIn);
    return ['main', 'module', 'browser', 'source', 'bin', 'exports']
      .flatMap((field) => pathsIn(manifest[field]))
      .map((path) => realPathOf(resolve(this.folder, path)));
  }

  /** The files that an import which could not be resolved may mean, such as `src/a/b.ts` for `@/a/b`. */
  guessesFor({ kind, specifier }: Import, importer: string): string[] {
    const path = pathOf(specifier);
    if (kind === 'prefix' && path.startsWith('.')) {
      const start = join(dirname(importer), path);
      return this.all().filter((file) => file.startsWith(start) && isInside(this.root, file));
    }
    // The first part is an alias or a package, unless it is the only one.
    const tail = path.replace(/^(?:\.\.?\/)+|^[^/]*\/(?=.)/, '');
    if (kind === 'prefix')
      return path.includes('/') ? this.all().filter((file) => slashed(file).includes(`/${tail}`)) : [];
    const wanted = `/${withoutExtensions(tail)}`;
    return (this.byName().get(basename(wanted)) ?? []).filter((file) =>
      namesOf(file).some((name) => name.endsWith(wanted)),
    );
  }

  private readonly byName = lazy(() => {
    const index = new Map<string, string[]>();
    for (const file of this.all()) {
      for (const name of namesOf(file).map((each) => basename(each))) {
        if (!index.has(name)) index.set(name, []);
        index.get(name)!.push(file);
      }
    }
    return index;
  });
}

/** The real path of a file, by which a graph knows it. */
export function keyOf(input: Input): string {
  return (input.realPath ??= realPathOf(resolve(input.path)));
}

/** How a file may be asked for: `a/_index.scss` as `a/_index`, `a/index` or `a`. */
function namesOf(file: string): string[] {
  const stem = withoutExtensions(slashed(file));
  return [...new Set([stem, stem.replace(/\/_(?=[^/]*$)/, '/'), stem.replace(/\/_?index$/, '')])];
}

/** All of them, since `a` may mean `a.ios.js`. */
function withoutExtensions(path: string): string {
  return path.replace(/(?<=[^/])\.[^/]*$/, '');
}
