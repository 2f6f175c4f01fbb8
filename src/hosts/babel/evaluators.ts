import { type BabelFile, compilationOf, type Setup } from './compilation';
import { publishMore } from './metadata';

/** Spares nearly all builds the table of evaluators in `tools/transform/raw-readers.ts`, and what that loads. */
const HINTS = ['@linaria', '@compiled', 'preval'];

/**
 * Gives the advice `bypassed` for a file that asks for Linaria or its like, whether or not it has directives itself.
 * `written` is the file's text with all its branches, which is quicker to search than the one that we have pieced together.
 */
export function reportEvaluators(file: BabelFile, written: string, setup: Setup): void {
  const { filename, root, cwd } = file.opts;
  if (!HINTS.some((hint) => written.includes(hint)) || !filename || !setup.project.covers(filename)) return;
  const { Advice } = require('../../tools/transform/advice') as typeof import('../../tools/transform/advice');
  const { context } = compilationOf(file.code, file.opts, setup);
  const advice = new Advice(
    root ?? cwd,
    () => ({ project: setup.project, context }),
    (notes) => publishMore(notes, file, context.settings),
  );
  advice.aboutEvaluators(file.code, filename, console);
}
