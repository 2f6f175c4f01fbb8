import { spawnSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { dirname, join, resolve } from 'node:path';
import { HashifError } from '../../compiler/core/diagnostics';
import { parseJson } from '../../compiler/core/json';
import type { Project } from '../../project/config/project';
import { carryOf } from '../../project/copy/carry';
import { contentsOf } from '../../project/copy/contents';
import { Copy } from '../../project/copy/copy';
import { homeOfCopies } from '../../project/copy/location';
import { originOf } from '../../project/copy/origin';
import { Slot } from '../../project/copy/slot';
import { isInside } from '../../project/files/paths';
import { SILENT } from '../../project/files/reporter';
import { isFolder, realPathOf } from '../../project/files/stats';
import type { Recipe } from '../../project/mirror/mirror';
import { rewritten, unchanged } from '../../project/mirror/results';
import type { Checked, Compiler, Serve } from './compiler';
import { readTscOutput } from './tsc-output';

/** All that TypeScript can read. It sees these also where git ignores them, as it does the types that a framework generates. */
const EXTENSIONS = ['ts', 'tsx', 'mts', 'cts', 'js', 'jsx', 'mjs', 'cjs', 'json'];

/** What we use of the answer to `tsc --showConfig`. */
interface Config {
  compilerOptions?: { emitDeclarationOnly?: boolean; outDir?: string; declarationDir?: string; outFile?: string };
  references?: { path: string }[];
}

/** Any TypeScript whose interface we cannot drive. Its `tsc`, a script for Node, runs in a copy that has the served text. */
export function commandCompiler(tsc: string, firstTsconfig: string, project: Project): Compiler {
  const origin = originOf(realPathOf(dirname(firstTsconfig)), project.config);
  const carry = carryOf([`**/*.{${EXTENSIONS.join()}}`], origin.root, origin.root);
  const contents = contentsOf(origin, { absenceOf: () => undefined, carry, outputs: [] }, SILENT);
  contents.files = contents.files.filter((path) => EXTENSIONS.some((extension) => path.endsWith(`.${extension}`)));
  const slot = Slot.forBuild(homeOfCopies(origin.root, project.config?.path), '_types');
  // `tsc` asks git nothing, so the copy needs no repository.
  const copy = new Copy({ ...origin, isRepository: false }, slot, project);
  const checked = new Map<string, Checked>();
  const emitted = new Set<string>();
  let served: Serve | undefined;

  const fillCopy = async (serve: Serve): Promise<void> => {
    const resultOf: Recipe['resultOf'] = (input) => {
      const text = serve(resolve(input.path));
      return text === undefined ? unchanged(input) : rewritten(input, Buffer.from(text));
    };
    // With a fingerprint of its own, no build meets a file or an output of the last.
    await copy.prepare(contents, { fingerprint: randomUUID(), resultOf }, [], SILENT);
    checked.clear();
    emitted.clear();
  };

  const run = (tsconfig: string, ...flags: string[]): { status: number | null; stdout: string; stderr: string } =>
    spawnSync(process.execPath, [tsc, '--project', tsconfig, ...flags], {
      cwd: copy.root,
      encoding: 'utf8',
      maxBuffer: Infinity,
    });

  /** `tsc` reads a referenced project through its declarations, so that one must emit, which it does in the copy. */
  const check = (path: string, { emits }: { emits: boolean }): Checked => {
    const known = checked.get(path);
    if (known && !emits) return known;
    if (!isInside(origin.root, path)) refuse(`${path} lies outside the project, ${origin.root}`);
    const tsconfig = copy.inCopy(path);
    const { compilerOptions = {}, references: listed = [] } = (parseJson(run(tsconfig, '--showConfig').stdout).data ??
      {}) as Config;
    const { emitDeclarationOnly, outDir, declarationDir, outFile } = compilerOptions;
    if (
      emits &&
      [outDir, declarationDir, outFile].some((each) => each && !isInside(copy.root, resolve(dirname(tsconfig), each)))
    )
      refuse(`${path} would write outside the project`);
    const references = listed
      .map((each) => resolve(dirname(path), each.path))
      .map((each) => (isFolder(each) ? join(each, 'tsconfig.json') : each));
    for (const reference of references) {
      if (emitted.has(reference)) continue;
      emitted.add(reference);
      check(reference, { emits: true });
    }

    const quiet = emits ? [] : ['--noEmit', ...(emitDeclarationOnly ? ['--emitDeclarationOnly', 'false'] : [])];
    const { status, stdout, stderr } = run(tsconfig, '--pretty', 'false', '--listFiles', ...quiet);
    const { errors, files } = readTscOutput(stdout, copy);
    if (status !== 0 && errors.length === 0)
      refuse(`it failed without naming an error: ${(stderr || stdout).trim().slice(-500)}`);
    checked.set(path, { errors, references, files });
    return checked.get(path)!;
  };

  return {
    async check(tsconfig, serve) {
      if (serve !== served) await fillCopy(serve);
      served = serve;
      return check(realPathOf(tsconfig), { emits: false });
    },
    close: () => slot.release(),
  };
}

function refuse(cause: string): never {
  throw new HashifError(
    'unsupported',
    `\`--types\` runs this version's \`tsc\` in a copy of the project, but ${cause}. TypeScript 5, 6, and 7.1 or later need no copy.`,
  );
}
