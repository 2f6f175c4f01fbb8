import type { Context } from '../../compiler/3-plan/types';
import { HashifError, type Note } from '../../compiler/core/diagnostics';
import { applyRules } from '../../compiler/core/rules';
import { type Place, Source } from '../../compiler/core/source';
import { unreadDirectives } from '../../compiler/pipeline/unread';
import type { Project } from '../../project/config/project';
import { identityOf } from '../../project/files/identity';
import { sourceOnDisk } from '../../project/files/read';
import type { BypassFinder } from './bypass';
import type { Channel } from './channel';
import { evaluatorsOf, type RawReader } from './raw-readers';

/** The remedy wherever a tool gets past a plugin. */
export const USE_RUN =
  'Build with `hashif run -- COMMAND`, in whose copy of the project the other branches do not exist.';
export const OR_USE_RUN = USE_RUN.replace('Build', 'Or build');

/** For a host that is known not to work with us, and would crash or ship every branch. */
export function refuseOlder(host: string, oldest: string): never {
  throw new HashifError(
    'unsupported',
    `hashif's plugin needs ${host} ${oldest} or later. Upgrade it, or take the plugin out and build with \`hashif run -- COMMAND\`, which works with any version.`,
  );
}

const COMPILED = `another plugin has compiled it from the disk and dropped them, so all its branches ship. ${USE_RUN}`;

/** The files with directives that have passed through any plugin of this process, by their real paths. */
const processed = new Set<string>();

export function noteProcessed(path: string): void {
  processed.add(identityOf(path));
}

/** A host may make several bundles of one project, each with a plugin of its own. */
const toldOfByProject = new Map<string, Set<string>>();

const finders = new WeakMap<Project, BypassFinder>();

/** Gives the `bypassed` advice of one build: once for each tool that gets past us. */
export class Advice {
  /** `root` is the host's. */
  constructor(
    private readonly root: string,
    private readonly current: () => { project: Project; context: Context },
    private readonly tell: (notes: Note[], channel: Channel) => void,
  ) {}

  /** About a tool that reads raw files, if it can meet removed text: anywhere in the project, or `among` a file's imports. */
  aboutReader(reader: RawReader, channel: Channel, among?: { importer: string; names?: ReadonlySet<string> }): void {
    if (this.toldOf.has(reader.does) || this.current().project.settings.rules.get('bypassed') === 'off') return;
    const finder = this.finder();
    const place = among ? finder.amongImports(reader, among.importer, among.names) : finder.inProject(reader);
    if (place || !among) this.toldOf.add(reader.does);
    const remedy = reader.remedy ? `${reader.remedy} ${OR_USE_RUN}` : USE_RUN;
    if (place) this.give(`This build removes this text, but ${reader.does}. ${remedy}`, place, channel);
  }

  /** About the tools that a file asks to evaluate modules while it is compiled. */
  aboutEvaluators(script: string, importer: string, channel: Channel): void {
    for (const each of evaluatorsOf(script))
      this.aboutReader(each, channel, each.followsImports ? { importer } : undefined);
  }

  /** About a module that has fewer directives than its file. That shows a raw reader which the table does not know. */
  aboutCompiled(code: string, path: string, channel: Channel): void {
    const file = this.toldOf.has(COMPILED) ? undefined : sourceOnDisk(path);
    if (!file || file.text === code || processed.has(identityOf(path))) return;
    const { context } = this.current();
    const countIn = (text: string): number => text.split('\n').filter((line) => context.lexer.hint.test(line)).length;
    const notes = countIn(file.text) > countIn(code) ? unreadDirectives(file, context, COMPILED, 'bypassed') : [];
    if (notes.length > 0) this.toldOf.add(COMPILED);
    this.tell(notes, channel);
  }

  aboutFile(path: string, message: string, channel: Channel): void {
    this.give(message, { source: new Source('', path), offset: 0 }, channel);
  }

  private get toldOf(): Set<string> {
    const key = `${this.root} ${this.current().project.build}`;
    if (!toldOfByProject.has(key)) toldOfByProject.set(key, new Set());
    return toldOfByProject.get(key)!;
  }

  private give(message: string, place: Place, channel: Channel): void {
    const note: Note = { severity: 'warning', code: 'bypassed', message, ...place };
    this.tell(applyRules([note], this.current().project.settings), channel);
  }

  /** It needs the module graph, which most builds never load. */
  private finder(): BypassFinder {
    const { project } = this.current();
    const { BypassFinder } = require('./bypass') as typeof import('./bypass');
    if (!finders.has(project))
      finders.set(project, new BypassFinder(project, this.root, (path) => processed.has(path)));
    return finders.get(project)!;
  }
}
