import { dirname, relative } from 'node:path';
import type { NodePath } from '@babel/core';
import type { ParserOptions } from '@babel/parser';
import type { File } from '@babel/types';
import type { Lexer } from '../../compiler/1-scan/lexer';
import type { Context } from '../../compiler/3-plan/types';
import { Source } from '../../compiler/core/source';
import type { ParseScript } from '../../compiler/javascript/parse';
import type { Project } from '../../project/config/project';
import { includesUnder } from '../../project/files/includes';
import { slashed } from '../../project/files/paths';

// The parts of Babel's interface that the plugin uses and Babel's own types leave out.

export type Parse = (code: string, options: ParserOptions) => File;
export type Generate = (tree: File, options: object, code: string | Record<string, string>) => object;

export interface Hooks {
  parserOverride?(code: string, parserOpts: ParserOptions, parse: Parse): File | undefined;
  generatorOverride?(
    tree: File,
    options: { sourceFileName?: string },
    code: string,
    generate: Generate,
  ): object | undefined;
}

/** Babel's resolved options for one file. Every hook gets the same object for that file. */
export interface PassOptions {
  filename?: string;
  cwd: string;
  root?: string;
  caller?: { name: string };
  parserOpts: ParserOptions;
  generatorOpts: { sourceFileName?: string };
  plugins?: (Hooks & { key: string; options: object })[];
  presets?: Pick<PassOptions, 'plugins'>[];
}

export interface BabelFile {
  ast: File;
  path: NodePath;
  code: string;
  opts: PassOptions;
  metadata: Record<string, unknown>;
  inputMap?: { sourcemap: { sourcesContent?: unknown } } | null;
}

/** What all the files of one project share. */
export interface Setup {
  project: Project;
  lexer: Lexer;
}

/** One file to compile. */
export interface Compilation {
  file: Source;
  pass: PassOptions;
  context: Context;
}

export function compilationOf(code: string, pass: PassOptions, { project, lexer }: Setup): Compilation {
  // Includes may not leave the project. Without a configuration file, Babel's root is the best guess at its folder.
  const root = project.config ? project.root : { folder: pass.root ?? pass.cwd, isGuess: true };
  return {
    file: new Source(code, pass.filename ?? 'unknown'),
    pass,
    context: { settings: project.settings, lexer, load: includesUnder(root) },
  };
}

/** Babel's parser with the options of the file, in the form that the compiler calls it. */
export function parserOf(parse: Parse, options: ParserOptions): ParseScript {
  return (text, mode) => parse(text, mode?.lenient ? { ...options, errorRecovery: true } : options);
}

export function readsJsx({ parserOpts }: PassOptions): boolean {
  const plugins = parserOpts.plugins ?? [];
  // A plugin of the parser is given as its name, or as its name and its options.
  return plugins.some((plugin) => (typeof plugin === 'string' ? plugin : plugin[0]) === 'jsx');
}

const LAST_PATH_SEGMENT = /[^\\/]*$/;

/** The name of an included file in the source map. If the map calls the main file `src/a.js`, it may be `src/parts/b.js`. */
export function includedName(included: Source, { filename = '', generatorOpts }: PassOptions): string {
  const folderInMap = (generatorOpts.sourceFileName ?? '').replace(LAST_PATH_SEGMENT, '');
  return slashed(folderInMap + relative(dirname(filename), included.filename));
}
