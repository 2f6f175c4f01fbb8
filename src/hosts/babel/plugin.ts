import type { PluginObj } from '@babel/core';
import { declare } from '@babel/helper-plugin-utils';
import type { ParserOptions } from '@babel/parser';
import type { File } from '@babel/types';
import { lazy } from '../../compiler/core/lazy';
import { assertPresent } from '../../project/config/only';
import type { PluginOptions } from '../../project/config/options';
import { inCacheKeys } from './caches';
import {
  type BabelFile,
  type Compilation,
  compilationOf,
  type Hooks,
  type Parse,
  parserOf,
  type PassOptions,
} from './compilation';
import { type ConfigApi, configure } from './configure';
import { reportEvaluators } from './evaluators';
import { ImportWatch } from './import-watch';
import { isWritingSnapshot } from './inline-snapshots';
import { publish, record, wasCompiled } from './metadata';
import { claim, isParsedByAnother, ownHook, runFirst } from './other-plugins';
import { generateWithSources, prepareSourceMap, showOnlyTheBuild } from './source-text';

// These are loaded at the first directive. Every worker of Jest or a bundler loads the plugin, and many never meet one.
const compile = lazy(() => require('./compile') as typeof import('./compile'));
const allBranches = lazy(() => require('./all-branches') as typeof import('./all-branches'));
const foreignTree = lazy(() => require('./foreign-tree') as typeof import('./foreign-tree'));

/**
 * The work is done in `parserOverride`, on the fresh tree. By the time of any later hook, Babel has refused a `const`
 * that two branches declare, and other plugins have seen the losing code. `pre` serves the hosts that parse by themselves.
 */
export const plugin = declare<PluginOptions, PluginObj & Hooks>((api, options, dirname) => {
  api.assertVersion('^7.22.0 || ^8.0.0-0');
  const caller = api.caller((each) => each?.name);
  const isLinter = caller === '@babel/eslint-parser';
  const setupFor = configure(api as unknown as ConfigApi, options, dirname, caller);
  /** `parserOverride` is not told the file's options, but it gets the same `parserOpts` as `manipulateOptions`. */
  const optionsOf = new WeakMap<object, PassOptions>();
  /** Spares `pre` a second search of the same text. */
  const withoutDirectives = new WeakMap<PassOptions, string>();
  const imports = new ImportWatch();

  /** `undefined` if the file has no directive, or if the options leave it out. */
  const compilationFor = (code: string, pass: PassOptions): Compilation | undefined => {
    const setup = setupFor(pass);
    // A host that calls `transformFromAst` may pass no source text. That does not mean that there are no directives.
    const mayHaveDirectives = code === '' || setup.lexer.hint.test(code);
    if (!mayHaveDirectives || !setup.project.covers(pass.filename ?? '')) return undefined;
    return compilationOf(code, pass, setup);
  };

  const parserOverride = ownHook((code: string, parserOpts: ParserOptions, parse: Parse): File | undefined => {
    const pass = optionsOf.get(parserOpts);
    if (!pass || !code) return undefined;
    const compilation = compilationFor(code, pass);
    if (!compilation) {
      withoutDirectives.set(pass, code);
      return undefined;
    }
    const isForSnapshot = isWritingSnapshot(pass);
    if (isForSnapshot) allBranches().assertSnapshotsAreUnguarded(compilation, parserOf(parse, parserOpts));
    // The linter has a `parserOverride` of its own, but that one gives way when another plugin returns a tree.
    const tree =
      isLinter || isForSnapshot
        ? allBranches().parseAllBranches(compilation, parserOf(parse, parserOpts))
        : parseAndCompile(compilation, parse, imports);
    if (tree) claim(pass);
    return tree;
  });

  return {
    name: 'hashif',
    visitor: {},

    manipulateOptions(pass: PassOptions, parserOpts: object): void {
      optionsOf.set(parserOpts, pass);
      runFirst(parserOverride, pass);
      // A linter reads the files of all builds.
      if (pass.filename && !isLinter) assertPresent(pass.filename, setupFor(pass).project);
    },

    parserOverride,

    pre: ownHook((babelFile: object) => {
      const file = babelFile as BabelFile;
      const isDone = withoutDirectives.get(file.opts) === file.code || wasCompiled(file.ast, setupFor(file.opts).lexer);
      const compilation = isDone ? undefined : compilationFor(file.code, file.opts);
      if (compilation) compileInPlace(compilation, file, imports);
      const written = file.code;
      showOnlyTheBuild(file);
      publish(file);
      reportEvaluators(file, written, setupFor(file.opts));
      imports.beforePlugins(file);
    }),

    post: ownHook((babelFile: object) => {
      imports.afterPlugins(babelFile as BabelFile);
      prepareSourceMap(babelFile as BabelFile);
    }),

    // @babel/register's key has the plugin's hooks.
    generatorOverride: inCacheKeys(ownHook(generateWithSources), dirname),
  };
});

/** The tree without the losing code, or `undefined` to leave the parsing to Babel or to another plugin. */
function parseAndCompile(compilation: Compilation, parse: Parse, imports: ImportWatch): File | undefined {
  if (isParsedByAnother(compilation.file.text, compilation.pass, parse)) return undefined;
  const compiled = compile().compileSource(compilation, parse);
  if (!compiled) return undefined;
  record(compiled, compilation);
  imports.add(compilation, compiled.removal);
  return compiled.tree;
}

/** Removes the losing code from a tree that a host or another plugin has parsed. */
function compileInPlace(compilation: Compilation, file: BabelFile, imports: ImportWatch): void {
  const compiled = foreignTree().compileTree(compilation, file.ast);
  if (!compiled) return;
  record(compiled, compilation);
  imports.add(compilation, compiled.removal);
  foreignTree().recrawl(file.path);
}

// babel-jest's key has the plugin's function.
inCacheKeys(plugin);
