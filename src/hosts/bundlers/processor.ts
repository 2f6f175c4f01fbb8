import { createHash } from 'node:crypto';
import { isAbsolute, resolve } from 'node:path';
import { inspect, types } from 'node:util';
import picomatch from 'picomatch';
import { knownLanguageOf } from '../../1-scan/languages';
import { environmentSymbols } from '../../3-plan/symbols';
import type { Context } from '../../3-plan/types';
import { type SourceMap, sourceMapOf } from '../../5-text/source-map';
import { deliver, type Diagnostic, formatDiagnostic, type Note } from '../../core/diagnostics';
import { resolveOptions, type Settings, type Validator } from '../../core/options';
import { Source } from '../../core/source';
import { preprocessSource } from '../../pipeline/preprocess';
import { unreadDirectives } from '../../pipeline/unread';
import { contextFor } from '../node/context';
import { isInScope } from '../node/node-modules';
import { VERSION } from '../node/version';
import type { BundlerOptions, Patterns } from './options';

/** What a bundler offers while it hands over a file. */
export interface Channel {
  warn(message: string): void;
  info?(message: string): void;
  addWatchFile?(path: string): void;
}

export interface Processed {
  code: string;
  map?: () => SourceMap;
  volatile: boolean;
}

const UNKNOWN_KIND =
  'hashif does not know its extension. Name its kind in `languages`, or the file in `include`. If it is meant to stay as it is, name it in `exclude`.';

const PATTERNS: Validator = [
  'a glob, a regular expression or a list of them',
  (value) => [value].flat().every((pattern) => typeof pattern === 'string' || types.isRegExp(pattern)),
];

/** What all bundler plugins share: which files to take, and what to make of them. */
export class Processor {
  private readonly settings: Settings;
  private readonly includes: ((path: string) => boolean) | undefined;
  private readonly excludes: ((path: string) => boolean) | undefined;
  private root = '.';
  private context: Context;

  constructor(options: BundlerOptions = {}) {
    this.settings = resolveOptions(options, { include: PATTERNS, exclude: PATTERNS });
    this.includes = matcherOf(options.include);
    this.excludes = matcherOf(options.exclude);
    this.context = contextFor(this.settings, this.root);
  }

  setRoot(root: string): void {
    this.context = contextFor(this.settings, (this.root = root));
  }

  /** Changes whenever the options could give another result, so that it can be part of a cache's key. */
  get fingerprint(): string {
    const { settings } = this;
    const facts = [VERSION, { ...settings, onDiagnostic: undefined }, environmentSymbols(settings.env)];
    const text = inspect(facts, { depth: null, maxArrayLength: null, maxStringLength: null, getters: true });
    return createHash('sha256').update(text).digest('hex').slice(0, 16);
  }

  wants(path: string): boolean {
    return this.isOurs(path) && (this.includes !== undefined || knownLanguageOf(path, this.settings) !== undefined);
  }

  /** Whether the options leave a file to us, whatever its kind. */
  isOurs(path: string): boolean {
    return (
      isAbsolute(path) &&
      isInScope(path, this.settings.nodeModules) &&
      !this.excludes?.(path) &&
      (this.includes?.(path) ?? true)
    );
  }

  /** Warns if a file that we leave alone has directives. */
  pass(code: string, path: string, channel: Channel, reason = UNKNOWN_KIND): void {
    this.tell(unreadDirectives(new Source(code, path), this.context, reason), channel);
  }

  mayHaveDirectives(code: string): boolean {
    return this.context.lexer.hint.test(code);
  }

  /** Nothing if the file stays as it is. Without a channel, nobody hears of warnings. */
  process(code: string, path: string, channel?: Channel, pick?: string): Processed | undefined {
    const { settings } = this;
    const file = new Source(code, path);
    const context = pick === undefined ? this.context : contextFor(settings, this.root, pick);
    const { result, notes, dependencies, volatile } = preprocessSource(file, 'strip', context);
    this.tell(notes, channel);
    for (const dependency of dependencies) channel?.addWatchFile?.(dependency);
    return result === file ? undefined : { code: result.text, map: () => sourceMapOf(result, file), volatile };
  }

  /** A file as a module. With a tag, that is a script whose default export is the tag's block. */
  module(code: string, path: string, tag: string | undefined, channel: Channel): Processed | undefined {
    if (tag === undefined && !this.wants(path)) return void this.pass(code, path, channel);
    const processed = this.process(code, path, channel, tag);
    if (!processed || tag === undefined) return processed;
    return { code: `export default ${JSON.stringify(processed.code)};\n`, volatile: processed.volatile };
  }

  private tell(notes: Note[], channel: Channel | undefined): void {
    const print = (diagnostic: Diagnostic): void => {
      if (diagnostic.severity === 'warning') channel?.warn(formatDiagnostic(diagnostic));
      else if (channel?.info) channel.info(formatDiagnostic(diagnostic));
      else if (channel) console.warn(formatDiagnostic(diagnostic));
    };
    deliver(notes, (channel && this.settings.onDiagnostic) ?? print);
  }
}

/** Splits a module's id, such as `./buttons.html?tag=A`. */
export function parseId(id: string): { path: string; query: URLSearchParams; tag: string | undefined } {
  const [path = id, search] = id.split('?');
  const query = new URLSearchParams(search);
  return { path, query, tag: (!path.includes('://') && query.get('tag')) || undefined };
}

function matcherOf(patterns: Patterns | undefined): ((path: string) => boolean) | undefined {
  if (patterns === undefined) return undefined;
  const slashed = (path: string): string => path.replaceAll('\\', '/');
  const base = slashed(resolve()).replace(/[()[\]{}*?!+@]/g, '\\$&');
  const tests = [patterns].flat().map((pattern) => {
    if (typeof pattern !== 'string') return (path: string) => path.search(pattern) >= 0;
    return picomatch(
      pattern.startsWith('**') || isAbsolute(pattern) ? slashed(pattern) : `${base}/${pattern.replace(/^\.\//, '')}`,
      { dot: true },
    );
  });
  return (path) => tests.some((test) => test(slashed(path)));
}
