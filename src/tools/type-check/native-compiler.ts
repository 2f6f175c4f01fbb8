import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Compiler, Serve } from './compiler';

const KINDS = ['ConfigFileParsing', 'Program', 'Global', 'Syntactic', 'Semantic'] as const;
const ERROR = 1;

/** What we use of `typescript/sync`. */
interface Api {
  parseConfigFile(path: string): {
    options: Record<string, unknown>;
    fileNames: string[];
    projectReferences?: { path: string }[];
  };
  createSnapshot(options: { openProjects: string[]; fileSystem: unknown }): {
    getConfiguredProject(path: string): { program: Program };
  };
  close(): void;
}

type Program = Record<`get${(typeof KINDS)[number] | 'Declaration'}Diagnostics`, () => NativeDiagnostic[]> & {
  getSourceFileNames(): string[];
};

interface NativeDiagnostic {
  fileName?: string;
  pos: number;
  end: number;
  code: number;
  category: number;
  text: string;
  messageChain?: NativeDiagnostic[];
}

/** TypeScript 7.1, which runs in a process of its own and takes the served files all at once. */
export async function nativeCompiler(resolve: (specifier: string) => string): Promise<Compiler> {
  const load = (name: string): Promise<unknown> => import(pathToFileURL(resolve(`typescript/${name}`)).href);
  const { API } = (await load('sync')) as { API: new (options: { cwd: string }) => Api };
  const { createFileSystemLayer } = (await load('fs')) as { createFileSystemLayer(files: string[][]): unknown };
  const api = new API({ cwd: process.cwd() });

  /** Served text may import files that the file's own does not, so this goes on until none is new. */
  const programOf = (tsconfig: string, serve: Serve, served: Map<string, string>): Program => {
    const fileSystem = createFileSystemLayer([...served]);
    const { program } = api.createSnapshot({ openProjects: [tsconfig], fileSystem }).getConfiguredProject(tsconfig);
    const all = new Map([...served, ...servedOf(program.getSourceFileNames(), serve)]);
    return all.size === served.size ? program : programOf(tsconfig, serve, all);
  };

  return {
    check(tsconfig, serve) {
      const { options, fileNames, projectReferences = [] } = api.parseConfigFile(tsconfig);
      const program = programOf(tsconfig, serve, servedOf(fileNames, serve));
      const kinds = options.declaration || options.composite ? ([...KINDS, 'Declaration'] as const) : KINDS;
      const errors = kinds
        .flatMap((kind) => program[`get${kind}Diagnostics`]())
        .filter(({ category }) => category === ERROR)
        .map((each) => ({ path: each.fileName, start: each.pos, end: each.end, code: each.code, message: flat(each) }));
      const references = projectReferences.map(({ path }) =>
        path.endsWith('.json') ? path : join(path, 'tsconfig.json'),
      );
      return { errors, references };
    },
    close: () => api.close(),
  };
}

function servedOf(paths: string[], serve: Serve): Map<string, string> {
  return new Map(
    paths.map((path) => [path, serve(path)]).filter((entry): entry is [string, string] => entry[1] !== undefined),
  );
}

function flat({ text, messageChain = [] }: NativeDiagnostic, indent = '\n  '): string {
  return text + messageChain.map((link) => indent + flat(link, `${indent}  `)).join('');
}
