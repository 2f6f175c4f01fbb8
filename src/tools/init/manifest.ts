import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { applyEdits, modify } from 'jsonc-parser';
import { parseJson } from '../../compiler/core/json';
import { contentStart, firstBreak } from '../../compiler/core/lines';
import { isRecord } from '../../compiler/core/options';
import { decode, encode, type Encoding } from '../../project/files/encoding';
import { UsageError } from '../../project/files/errors';
import { findUpward } from '../../project/files/paths';
import { sourceOnDisk } from '../../project/files/read';
import { isFile } from '../../project/files/stats';
import { closureOf } from '../../project/graph/graph';

const LOCK_FILES: Record<string, string> = {
  'package-lock.json': 'npm',
  'pnpm-lock.yaml': 'pnpm',
  'yarn.lock': 'yarn',
  'bun.lock': 'bun',
  'bun.lockb': 'bun',
};

const CALLS_SCRIPTS = /\b(?:npm|pnpm|yarn|bun|run-[sp]|npm-run-all2?|concurrently)\b/;

/** `bundle` names the script `bundle`, and `bundle:*` the script `bundle:js`. */
function isNameFor(word: string, script: string): boolean {
  return word.endsWith(':*') ? script.startsWith(word.slice(0, -1)) : word === script;
}

/** A project's package.json. */
export class Manifest {
  readonly path: string;
  readonly scripts: Record<string, string>;
  private readonly data: Record<string, unknown>;
  private readonly text: string;
  private readonly encoding: Encoding;

  constructor(readonly folder: string) {
    this.path = join(folder, 'package.json');
    if (!isFile(this.path))
      throw new UsageError(
        `There is no package.json in ${folder}. Run \`hashif init\` in your project's folder, or \`npm init\` first.`,
      );
    const decoded = decode(readFileSync(this.path), this.path);
    this.text = decoded?.source.text ?? '';
    this.encoding = decoded?.encoding ?? 'utf8';
    const { data, fault } = parseJson(this.text);
    if (fault || !isRecord(data) || !isRecord(data.scripts ?? {}))
      throw new UsageError(
        `${this.path} is not a JSON object with an object of \`scripts\`. Mend it, and run this again.`,
      );
    this.data = data;
    this.scripts = Object.fromEntries(
      Object.entries(data.scripts ?? {}).map(([name, script]) => [name, String(script)]),
    );
  }

  get isModule(): boolean {
    return this.data.type === 'module';
  }

  /** `npm`, `pnpm`, `yarn` or `bun`. */
  get manager(): string {
    const named = /^(?:npm|pnpm|yarn|bun)(?=@)/.exec(String(this.data.packageManager))?.[0];
    const lockFile = findUpward(this.folder, ...Object.keys(LOCK_FILES));
    return named ?? Object.entries(LOCK_FILES).find(([name]) => lockFile?.endsWith(name))?.[1] ?? 'npm';
  }

  /** A script's text, joined to that of all scripts that it may call, such as `bundle` for `run-s clean bundle`. */
  commandsOf(name: string): string {
    const reached = closureOf([name], (each) => this.scriptsCalledBy(each));
    return Array.from(reached, (each) => this.scripts[each] ?? '').join(' ; ');
  }

  private scriptsCalledBy(name: string): string[] {
    // What `hashif run` calls does not run in the project.
    const calls = (this.scripts[name] ?? '')
      .split(/&&|[;|]/)
      .filter((command) => CALLS_SCRIPTS.test(command) && !/\bhashif run\b/.test(command));
    const words = calls.flatMap((command) => command.split(/[\s"']+/));
    return Object.keys(this.scripts).filter((other) => words.some((word) => isNameFor(word, other)));
  }

  dependsOn(name: string): boolean {
    return ['dependencies', 'devDependencies']
      .map((field) => this.data[field])
      .some((list) => isRecord(list) && name in list);
  }

  /** How to call a package's command from a shell. */
  get runner(): string {
    return { pnpm: 'pnpm exec', yarn: 'yarn', bun: 'bunx' }[this.manager] ?? 'npx';
  }

  /** The text of the first of these files beside it. It is empty if there is none. */
  textBeside(...names: string[]): string {
    const path = names.map((name) => join(this.folder, name)).find(isFile);
    return (path && sourceOnDisk(path)?.text) ?? '';
  }

  /** The file's bytes with more scripts. All else stays as it is written. */
  withScripts(scripts: ReadonlyMap<string, string>): Buffer {
    let text = this.text.slice(contentStart(this.text));
    const indent = /^[ \t]+(?=")/m.exec(text)?.[0] ?? '  ';
    const eol = firstBreak(text, 0, text.length) ?? '\n';
    const formattingOptions = { insertSpaces: !indent.startsWith('\t'), tabSize: indent.length, eol };
    for (const [name, script] of scripts)
      text = applyEdits(text, modify(text, ['scripts', name], script, { formattingOptions }));
    return encode(this.text.slice(0, contentStart(this.text)) + text, this.encoding);
  }
}
