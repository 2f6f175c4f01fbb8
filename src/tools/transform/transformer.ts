import { isAbsolute } from 'node:path';
import { knownLanguageOf, mayHaveDirectives } from '../../compiler/1-scan/languages';
import type { Context } from '../../compiler/3-plan/types';
import { blankWhereSafe } from '../../compiler/5-text/outputs';
import { type SourceMap, sourceMapOf } from '../../compiler/5-text/source-map';
import { deliver, type Diagnostic, formatDiagnostic, type Note } from '../../compiler/core/diagnostics';
import { withoutRepeats } from '../../compiler/core/rules';
import { Source } from '../../compiler/core/source';
import { preprocessSource } from '../../compiler/pipeline/preprocess';
import { unreadDirectives } from '../../compiler/pipeline/unread';
import { contextFor } from '../../project/config/context';
import { fingerprintOf } from '../../project/config/fingerprint';
import { assertPresent } from '../../project/config/only';
import type { BundlerOptions } from '../../project/config/options';
import { type Project, watchedProject, type Whereabouts } from '../../project/config/project';
import { includesUnder } from '../../project/files/includes';
import { Advice, noteProcessed } from './advice';
import type { Channel } from './channel';

export interface Processed {
  code: string;
  /** `earlier` is the map that came with the file. */
  map(earlier?: object): SourceMap;
  volatile: boolean;
}

const UNKNOWN_KIND =
  'hashif does not know its extension. Name its kind in `languages`, or the file in `include`. If it is meant to stay as it is, name it in `exclude`.';

/** What the hosts that hand over text share: which files to take, and what to make of them. One serves one build. */
export class Transformer {
  project: Project;
  private context: Context;
  private readonly current: () => Project;

  readonly advice: Advice;

  constructor(options: BundlerOptions, where: Whereabouts) {
    this.advice = new Advice(
      where.root,
      () => ({ project: this.project, context: this.context }),
      (notes, channel) => this.tell(notes, channel),
    );
    this.current = watchedProject(options, where);
    this.project = this.current();
    this.context = contextFor(this.project.settings, this.project.root);
  }

  /** Takes up a change of the configuration. */
  refresh(): this {
    const project = this.current();
    if (project !== this.project) this.context = contextFor(project.settings, project.root);
    this.project = project;
    return this;
  }

  get fingerprint(): string {
    return fingerprintOf(this.project);
  }

  /** Whether the options leave a file to us, whatever its kind. */
  covers(path: string): boolean {
    return isAbsolute(path) && this.project.covers(path);
  }

  wants(path: string): boolean {
    const { options, settings } = this.project;
    return this.covers(path) && (options.include !== undefined || knownLanguageOf(path, settings) !== undefined);
  }

  /** Whether `only` keeps a file out of this build. */
  lacks(path: string): boolean {
    return isAbsolute(path) && this.project.absenceOf(path) !== undefined;
  }

  /** To be called for each file that the host is about to use, whatever its kind. */
  assertPresent(path: string): void {
    if (isAbsolute(path)) assertPresent(path, this.project);
  }

  mayHaveDirectives(text: string, filename: string): boolean {
    return mayHaveDirectives({ text, filename }, this.context);
  }

  /** Nothing if the file stays as it is. Without a channel, nobody hears of warnings. With `pick`, only that tag's block. */
  process(file: Source, channel?: Channel, pick?: string): Processed | undefined {
    const { settings, root } = this.project;
    const watching = { ...root, onInclude: (path: string) => channel?.addWatchFile?.(path) };
    const context =
      pick === undefined ? { ...this.context, load: includesUnder(watching) } : contextFor(settings, watching, pick);
    const { result, notes, volatile, redacted } = preprocessSource(
      file,
      pick === undefined ? blankWhereSafe : 'strip',
      context,
    );
    this.tell(notes, channel);
    if (result === file) return undefined;
    noteProcessed(file.filename);
    return {
      code: result.text,
      map: (earlier) => sourceMapOf(result, file, { earlier, redacted: redacted?.() }),
      volatile,
    };
  }

  /** The same for a file that we may not want, whose directives are then reported. */
  offer(file: Source, channel: Channel): Processed | undefined {
    this.assertPresent(file.filename);
    if (this.wants(file.filename)) return this.process(file, channel);
    if (this.covers(file.filename)) this.report(file, channel, UNKNOWN_KIND);
    return undefined;
  }

  /** The text of a file that a tool has read for itself, as Sass does a partial. */
  text(code: string, path: string, channel?: Channel): string {
    this.assertPresent(path);
    return (this.wants(path) ? this.process(new Source(code, path), channel)?.code : undefined) ?? code;
  }

  /** Warns if a file that is used without passing through us has directives. `bypassed` is for where that may do no harm. */
  report(file: Source, channel: Channel, reason: string, code: 'skipped' | 'bypassed' = 'skipped'): void {
    this.tell(unreadDirectives(file, this.context, reason, code), channel);
  }

  private tell(notes: Note[], channel: Channel | undefined): void {
    const print = (diagnostic: Diagnostic): void => {
      if (diagnostic.severity === 'warning') channel?.warn(formatDiagnostic(diagnostic));
      else if (channel?.info) channel.info(formatDiagnostic(diagnostic));
      else if (channel) console.warn(formatDiagnostic(diagnostic));
    };
    deliver(
      channel ? withoutRepeats(notes, this.project.settings) : notes,
      (channel && this.project.settings.onDiagnostic) ?? print,
    );
  }
}
