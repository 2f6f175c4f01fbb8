import type { File } from '@babel/types';
import { HashifError } from '../../core/diagnostics';
import { isDirective } from '../../core/directives/directive';
import { outline } from '../../core/directives/outline';
import { type Language, layoutOf } from '../../core/language';
import { plan } from '../../core/plan/handlers';
import { Source } from '../../core/source/source';
import { scriptLanguage } from '../../languages/script';
import { commentsOf, isTreeOf } from '../../script/comments';
import { parserFor, syntaxOf } from '../../script/parse';
import { Cut } from '../../visitor/cut';
import { applyToTree } from './compile';
import type { Job } from './job';
import type { Outcome } from './outcome';

/**
 * Compiles a tree that a host or another plugin has parsed. There is no rescue here: the tree may have been changed
 * since, and a new parse of the text would lose that.
 */
export function compileTree(job: Job, tree: File): Outcome | undefined {
  const { file, context } = job;
  const { reader } = context;
  const parse = parserFor(syntaxOf(file.filename) ?? 'js');
  const language = scriptLanguage({ jsx: true, parse });
  if (!isTreeOf(tree, file.text)) return refuseIfDirected(tree, language, job);

  // A host may hand over a bare Program, or a tree without its list of comments. The text still has them.
  const comments = tree.comments?.length
    ? commentsOf(tree, file.text, language, reader)
    : layoutOf(file.text, language, reader.read).comments;
  const outlined = outline(file, language, context, comments);
  if (outlined.source === file && outlined.items.length === 0) return undefined;
  const planned = plan(outlined, context);
  if (planned.draft !== file) {
    let offset = 0;
    while (offset < file.text.length && file.text[offset] === planned.draft.text[offset]) offset++;
    refuse('This adds code.', file, offset);
  }
  try {
    return applyToTree(planned, tree, comments, parse);
  } catch (error) {
    if (!(error instanceof Cut)) throw error;
    const { directive } = error.drop;
    return refuse(`What \`${directive.label}\` removes here cuts across nodes.`, file, directive.start);
  }
}

/** Without its text, a tree can pass only if none of its comments is a directive. */
function refuseIfDirected(tree: File, language: Language, { file, context: { reader } }: Job): undefined {
  for (const { value, loc } of (tree.comments ?? []).filter((comment) => reader.hint.test(comment.value))) {
    const { line = 1, column = 0 } = loc?.start ?? {};
    const text = `${'\n'.repeat(line - 1)}${' '.repeat(column)}/*${value} */`;
    const [comment] = layoutOf(text, language, reader.read).comments;
    if (!comment || !isDirective(reader.read(text, comment))) continue;
    refuse(
      'The tree came without the source text that its offsets count in.',
      new Source(text, file.filename),
      comment.start,
    );
  }
}

function refuse(reason: string, source: Source, offset: number): never {
  const cause =
    'Babel was given this file already parsed, by its host or by another plugin, so hashif can only remove whole nodes from it.';
  const fix = "Let Babel parse the file with hashif among its plugins, or run hashif's bundler plugin first.";
  throw new HashifError('foreign-tree', `${reason} ${cause} ${fix}`, { source, offset });
}
