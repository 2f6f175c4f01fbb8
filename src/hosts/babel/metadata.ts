import type { File } from '@babel/types';
import type { Lexer } from '../../compiler/1-scan/lexer';
import type { Drop } from '../../compiler/3-plan/types';
import { deliver, type Diagnostic, type Note } from '../../compiler/core/diagnostics';
import type { Settings } from '../../compiler/core/options';
import { applyRules, withoutRepeats } from '../../compiler/core/rules';
import type { Source } from '../../compiler/core/source';
import type { Import } from '../../compiler/javascript/imports';
import type { ParseScript } from '../../compiler/javascript/parse';
import { type BabelFile, type Compilation, includedName, type PassOptions } from './compilation';

/** The result of compiling one file. */
export interface Compiled {
  tree: File;
  /** The text of the build, in which the tree's offsets count. */
  code: string;
  notes: Note[];
  dependencies: string[];
  /** The included files that nodes of the tree come from. */
  sources: Source[];
  /** Under `redact`, what a source map may show of each file. */
  redacted: Map<string, string> | undefined;
  removal: Removal;
}

/** What was taken out of a file. It holds the losing text, so it must never be kept on the tree or in the metadata. */
export interface Removal {
  expanded: Source;
  drops: readonly Drop[];
  parse: ParseScript;
  /** The imports that are left, with their offsets in the expanded text. */
  imports: Import[];
}

/**
 * What the later hooks need to know about a compiled file. It is kept as plain data on the tree itself, since a host may
 * parse in one call and transform a copy of the tree in another. A configuration may list the plugin twice, and then the
 * second adds to what the first has left.
 */
interface Metadata {
  /** The lexers that have been through the tree, each by the pattern of its `hint`. */
  lexers: string[];
  code: string;
  diagnostics: Diagnostic[];
  dependencies: string[];
  /** For the source map, the text of the included files by their names in it. */
  contents: Record<string, string>;
  /** Under `redact`, what the source map may show of the file itself. */
  redacted: string | undefined;
}

export function metadataOf({ program }: File): Metadata | undefined {
  return program.extra?.hashif as Metadata | undefined;
}

/** Delivers the diagnostics of a compiled tree, and marks the tree as done. */
export function record(compiled: Compiled, { file, pass, context }: Compilation): void {
  const { tree, code, notes, dependencies, redacted } = compiled;
  const { settings, lexer } = context;
  const diagnostics = deliver(withoutRepeats(applyRules(notes, settings), settings), settings.onDiagnostic);
  const earlier = metadataOf(tree);
  const hashif: Metadata = {
    lexers: [...(earlier?.lexers ?? []), lexer.hint.source],
    code,
    diagnostics: [...(earlier?.diagnostics ?? []), ...diagnostics],
    dependencies: [...(earlier?.dependencies ?? []), ...dependencies],
    redacted: redacted?.get(file.filename) ?? earlier?.redacted,
    contents: { ...earlier?.contents, ...includedContents(compiled, pass) },
  };
  tree.program.extra = { ...tree.program.extra, hashif };
}

function includedContents({ sources, redacted }: Compiled, pass: PassOptions): Record<string, string> {
  return Object.fromEntries(
    sources.map((source) => [includedName(source, pass), redacted?.get(source.filename) ?? source.text]),
  );
}

/** Whether hashif has been through the tree, and has left nothing that this lexer could take for a directive. */
export function wasCompiled(tree: File, { hint }: Lexer): boolean {
  const metadata = metadataOf(tree);
  if (!metadata) return false;
  if (metadata.lexers.includes(hint.source)) return true;
  // That was another entry of the plugin, with other options.
  return !tree.comments?.some(({ value }) => hint.test(value));
}

/** Gives Babel's caller the diagnostics and the included files, as `result.metadata.hashif`. */
export function publish({ ast, metadata }: BabelFile): void {
  const { diagnostics = [], dependencies = [] } = metadataOf(ast) ?? {};
  metadata.hashif = { diagnostics, dependencies };
}

/** Delivers notes that were made after `publish`, and adds them to what it has given Babel's caller. */
export function publishMore(notes: Note[], { metadata }: BabelFile, settings: Settings): void {
  const published = metadata.hashif as Pick<Metadata, 'diagnostics'>;
  published.diagnostics = [...published.diagnostics, ...deliver(applyRules(notes, settings), settings.onDiagnostic)];
}
