import { dirname, relative } from 'node:path';
import type { File } from '@babel/types';
import type { Lexer } from '../../compiler/1-scan/lexer';
import { deliver, type Diagnostic, type Note } from '../../compiler/core/diagnostics';
import { applyRules } from '../../compiler/core/rules';
import type { Source } from '../../compiler/core/source';
import type { BabelFile, Compilation, Generate, PassOptions } from './compilation';
import { othersWith } from './other-plugins';

export interface Compiled {
  tree: File;
  notes: Note[];
  dependencies: string[];
  /** The included files that nodes of the tree come from. */
  sources: Source[];
  /** Under `redact`, what a source map may show of each file. */
  redacted: Map<string, string> | undefined;
}

/** Plain data on the tree itself, since a host may parse in one call and transform a copy of the tree in another. */
interface Metadata {
  /** The hints of the lexers that have been through the tree: a configuration may list the plugin twice. */
  lexers: string[];
  diagnostics: Diagnostic[];
  dependencies: string[];
  /** For the source map, the text of the included files by their names in it. */
  contents: Record<string, string>;
  redacted: string | undefined;
}

function metadataOf({ program }: File): Metadata | undefined {
  return program.extra?.hashif as Metadata | undefined;
}

/** Delivers the diagnostics of a compiled tree, and marks it as done. */
export function record(compiled: Compiled | undefined, { file, pass, context }: Compilation): File | undefined {
  if (!compiled) return undefined;
  const { tree, notes, dependencies, sources, redacted } = compiled;
  const earlier = metadataOf(tree);
  const mayGenerate = othersWith('generatorOverride', pass).length === 0;
  const hashif: Metadata = {
    lexers: [...(earlier?.lexers ?? []), context.lexer.hint.source],
    diagnostics: [
      ...(earlier?.diagnostics ?? []),
      ...deliver(applyRules(notes, context.settings), context.settings.onDiagnostic),
    ],
    dependencies: [...(earlier?.dependencies ?? []), ...dependencies],
    redacted: redacted?.get(file.filename) ?? earlier?.redacted,
    contents: {
      ...earlier?.contents,
      ...Object.fromEntries(
        mayGenerate
          ? sources.map((source) => [includedName(source, pass), redacted?.get(source.filename) ?? source.text])
          : [],
      ),
    },
  };
  tree.program.extra = { ...tree.program.extra, hashif };
  return tree;
}

export function wasCompiled(tree: File, { hint }: Lexer): boolean {
  const metadata = metadataOf(tree);
  return (
    metadata !== undefined &&
    (metadata.lexers.includes(hint.source) || !tree.comments?.some(({ value }) => hint.test(value)))
  );
}

export function publish({ ast, metadata }: BabelFile): void {
  const { diagnostics = [], dependencies = [] } = metadataOf(ast) ?? {};
  metadata.hashif = { diagnostics, dependencies };
}

/** Babel takes the text for the source map from the file, once all plugins are done with it. */
export function redact(file: BabelFile): void {
  const redacted = metadataOf(file.ast)?.redacted;
  if (redacted === undefined) return;
  file.code = redacted;
  // What the earlier map shows cannot be told apart.
  delete file.inputMap?.sourcemap.sourcesContent;
}

/** The name of an included file in the source map, given in the same way as that of the file being compiled. */
export function includedName({ filename }: Source, { filename: main = '', generatorOpts }: PassOptions): string {
  const folder = (generatorOpts.sourceFileName ?? '').replace(/[^\\/]*$/, '');
  return (folder + relative(dirname(main), filename)).replaceAll('\\', '/');
}

const generated = new WeakSet<object>();

/** Lets the source map carry the text of included files. All other files are left to Babel. */
export function generateWithIncludes(
  tree: File,
  options: { sourceFileName?: string },
  code: string,
  generate: Generate,
): object | undefined {
  const contents = metadataOf(tree)?.contents;
  if (!contents || Object.keys(contents).length === 0 || generated.has(options)) return undefined;
  generated.add(options);
  return generate(tree, options, { [options.sourceFileName ?? 'unknown']: code, ...contents });
}
