import { type BabelFile, compilationOf, type Setup } from './compilation';
import { publishMore } from './metadata';

/** Spares nearly all builds the table of evaluators in `tools/transform/raw-readers.ts`, and what that loads. */
const HINT = /@linaria|@compiled|preval/;

/** Gives the advice `bypassed` for a file that asks for Linaria or its like, whether or not it has directives itself. */
export function reportEvaluators(file: BabelFile, setup: Setup): void {
  const { filename, root, cwd } = file.opts;
  if (!HINT.test(file.code) || !filename || !setup.project.covers(filename)) return;
  const { Advice } = require('../../tools/transform/advice') as typeof import('../../tools/transform/advice');
  const { context } = compilationOf(file.code, file.opts, setup);
  const advice = new Advice(
    root ?? cwd,
    () => ({ project: setup.project, context }),
    (notes) => publishMore(notes, file, context.settings),
  );
  advice.aboutEvaluators(file.code, filename, console);
}
