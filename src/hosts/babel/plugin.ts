import type { PluginObj } from '@babel/core';
import { declare } from '@babel/helper-plugin-utils';
import { lazy } from '../../compiler/core/lazy';
import type { PluginOptions } from '../../project/config/options';
import { ambientKey, stampForBabelLoader } from './caches';
import { type BabelFile, type Compilation, compilationOf, type Hooks, parserOf, type PassOptions } from './compilation';
import { type ConfigApi, configure } from './configure';
import { generateWithIncludes, publish, record, redact, wasCompiled } from './metadata';
import { claim, isParsedByAnother, ownHook } from './other-plugins';
import { recrawl } from './scope';

// Most files have no directive, and many processes meet none.
const compile = lazy(() => require('./compile') as typeof import('./compile'));
const eslint = lazy(() => require('./eslint') as typeof import('./eslint'));
const foreignTree = lazy(() => require('./foreign-tree') as typeof import('./foreign-tree'));
const start = lazy(() => require('./start') as typeof import('./start'));

const stamp = stampForBabelLoader();

/**
 * The work is done on the fresh tree, in `parserOverride`: by any later hook Babel has refused a `const` in two
 * branches, and other plugins have seen the losing code. `pre` serves the hosts that bring a tree of their own.
 */
export const plugin = declare<PluginOptions, PluginObj & Hooks>((api, options, dirname) => {
  api.assertVersion('^7.22.0 || ^8.0.0-0');
  const caller = api.caller((each) => each?.name);
  const isLinter = caller === '@babel/eslint-parser';
  const setupFor = configure(api as unknown as ConfigApi, options, dirname, { caller, stamp });
  /** `parserOverride` is not told the file's options, but it gets the same `parserOpts` as `manipulateOptions`. */
  const optionsOf = new WeakMap<object, PassOptions>();
  /** The files in which `parserOverride` has found nothing, so that `pre` need not search them again. */
  const plainFiles = new WeakSet<PassOptions>();

  // No text at all may mean that a host has passed a tree without it.
  const compilationFor = (code: string, pass: PassOptions): Compilation | undefined => {
    const setup = setupFor(pass);
    return (code === '' || setup.lexer.hint.test(code)) && setup.project.covers(pass.filename ?? '')
      ? compilationOf(code, pass, setup)
      : undefined;
  };

  return {
    name: 'hashif',
    visitor: {},

    manipulateOptions(pass: PassOptions, parserOpts: object): void {
      optionsOf.set(parserOpts, pass);
    },

    parserOverride: ownHook((code, parserOpts, parse) => {
      const pass = optionsOf.get(parserOpts);
      const compilation = pass && code ? compilationFor(code, pass) : undefined;
      if (pass && code && !compilation) plainFiles.add(pass);
      // The linter has an override of its own, which gives way when another returns a tree.
      if (!compilation || (!isLinter && isParsedByAnother(code, compilation.pass, parse))) return undefined;
      const parser = parserOf(parse, parserOpts);
      const tree = isLinter
        ? eslint().parseForLinting(compilation, parser)
        : record(start().fromStart(compilation, parse, compile().compileSource), compilation);
      if (tree) claim(compilation.pass);
      return tree;
    }),

    pre: ownHook((babelFile: object) => {
      const file = babelFile as BabelFile;
      const isDone = plainFiles.has(file.opts) || wasCompiled(file.ast, setupFor(file.opts).lexer);
      const compilation = isDone ? undefined : compilationFor(file.code, file.opts);
      const compiled = compilation && foreignTree().compileTree(compilation, file.ast);
      if (compilation && compiled) {
        record(compiled, compilation);
        recrawl(file.path);
      }
      publish(file);
    }),

    post: (babelFile: object) => redact(babelFile as BabelFile),

    generatorOverride: ownHook(generateWithIncludes),
  };
});

// babel-jest writes the plugins of a file into its cache key as JSON.
Object.defineProperty(plugin, 'toJSON', { value: ambientKey });
