import type { PluginObj } from '@babel/core';
import { declare } from '@babel/helper-plugin-utils';
import { Reader } from '../../core/directives/reader';
import { type Options, resolveOptions } from '../../core/options';
import { isInScope } from '../node/node-modules';
import { compileSource } from './compile';
import { parseForLinting } from './eslint';
import { compileTree } from './foreign-tree';
import { type BabelFile, type Hooks, type Job, jobOf, type PassOptions, parserOf } from './job';
import { generateWithIncludes, publish, record, wasCompiled } from './outcome';
import { claim, isParsedByAnother, ownHook } from './rivals';
import { recrawl } from './scope';

/**
 * The work is done on the fresh tree, in `parserOverride`: by any later hook Babel has refused a `const` in two
 * branches, and other plugins have seen the losing code. `pre` serves the hosts that bring a tree of their own.
 */
export const plugin = declare<Options, PluginObj & Hooks>((api, options) => {
  api.assertVersion('^7.22.0 || ^8.0.0-0');
  const settings = resolveOptions(options);
  const reader = new Reader(settings);
  const isLinter = api.caller((caller) => caller?.name === '@babel/eslint-parser');
  /** `parserOverride` is not told the file's options, but it gets the same `parserOpts` as `manipulateOptions`. */
  const passes = new WeakMap<object, PassOptions>();

  // No text at all may mean that a host has passed a tree without it.
  const jobFor = (code: string, pass: PassOptions): Job | undefined =>
    isInScope(pass.filename ?? '', settings.nodeModules) && (code === '' || reader.hint.test(code))
      ? jobOf(code, pass, settings, reader)
      : undefined;

  return {
    name: 'hashif',
    visitor: {},

    manipulateOptions(pass: PassOptions, parserOpts: object): void {
      passes.set(parserOpts, pass);
    },

    parserOverride: ownHook((code, parserOpts, parse) => {
      const pass = passes.get(parserOpts);
      const job = pass && code ? jobFor(code, pass) : undefined;
      // The linter has an override of its own, which gives way when another returns a tree.
      if (!job || (!isLinter && isParsedByAnother(code, job.pass, parse))) return undefined;
      const parser = parserOf(parse, parserOpts);
      const tree = isLinter ? parseForLinting(job, parser) : record(compileSource(job, parser), job);
      if (tree) claim(job.pass);
      return tree;
    }),

    pre: ownHook((babelFile: object) => {
      const file = babelFile as BabelFile;
      const job = wasCompiled(file.ast, reader) ? undefined : jobFor(file.code, file.opts);
      const outcome = job && compileTree(job, file.ast);
      if (job && outcome) {
        record(outcome, job);
        recrawl(file.path);
      }
      publish(file);
    }),

    generatorOverride: ownHook(generateWithIncludes),
  };
});
