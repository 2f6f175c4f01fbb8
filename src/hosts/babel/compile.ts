import type { File, Node } from '@babel/types';
import { HashifError, type Note } from '../../core/diagnostics';
import { type Outline, outline } from '../../core/directives/outline';
import type { Comment, ParseScript } from '../../core/language';
import { plan } from '../../core/plan/handlers';
import type { Plan } from '../../core/plan/plan';
import { withTaken } from '../../core/plan/taken';
import type { Source } from '../../core/source/source';
import { scriptLanguage } from '../../languages/script';
import { blanked } from '../../script/blank';
import { Code } from '../../script/code';
import { commentsOf, isTreeOf } from '../../script/comments';
import { parseSource, tryParse } from '../../script/parse';
import { relocate } from '../../script/relocate';
import { liveScript, settle } from '../../script/settle';
import { takeTargets } from '../../script/targets';
import { verifyScan } from '../../script/verify';
import { Cut } from '../../visitor/cut';
import { prune } from '../../visitor/prune';
import { type Job, readsJsx } from './job';
import { mayMissNames, mayMissNamesOfText, missingNames } from './missing-names';
import { includedName, type Outcome } from './outcome';

/** The way of a file from comments to output: parse, pair, evaluate, prune. */
export function compileSource(job: Job, parse: ParseScript): Outcome | undefined {
  const { file, context } = job;
  const language = scriptLanguage({ jsx: readsJsx(job.pass), parse });
  const parsed = tryParse(file.text, parse);
  const tree = parsed && isTreeOf(parsed, file.text) ? parsed : undefined;
  const comments = tree && commentsOf(tree, file.text, language, context.reader);
  const outlined = outline(file, language, context, comments);
  // A file that does not parse and has no directive is not ours to explain.
  if (!tree && outlined.source === file && outlined.items.length === 0) return undefined;
  const planned = plan(outlined, context);

  if (tree && comments && planned.draft === file) {
    try {
      const outcome = applyToTree(planned, tree, comments, parse);
      if (!changesSourceType(tree, job)) return outcome;
    } catch (error) {
      // A cut needs the rescue. So may an error: the tree of all branches can mislead a one-line directive.
      if (!(error instanceof Cut || error instanceof HashifError)) throw error;
    }
  }
  return rescue(job, planned, outlined, parse);
}

/** The main path: the visitor removes the losing nodes. */
export function applyToTree(planned: Plan, tree: File, comments: Comment[], parse: ParseScript): Outcome {
  const { draft, marks } = planned;
  const notes: Note[] = [...planned.notes];
  let code = new Code(draft.text, { start: 0, end: draft.text.length }, comments, planned.drops);
  if (marks.length > 0) code = code.with(withTaken(code.drops, takeTargets(marks, tree.program, draft, code, notes)));
  const removed: Node[] = prune(tree, code);
  const missing = mayMissNames(tree, removed, code) ? missingNames(tree, draft, draft, code.drops, parse) : [];
  return { tree, notes: [...notes, ...missing], dependencies: [], sources: [] };
}

/** For a file that does not parse whole, whose branch cuts across nodes, or that gains text: edit the text, then parse. */
function rescue({ file, pass, context }: Job, planned: Plan, outlined: Outline, parse: ParseScript): Outcome {
  const settled = settle(planned, outlined, context);
  const script = settled.layout.scripts[0]!;
  const inPlace = planned.draft === file ? blanked(settled) : undefined;
  const result = inPlace ?? liveScript(script, settled);
  const tree = parseSource(result, parse);
  if (!script.sure) verifyScan(tree, result, planned, outlined.language, context.reader.read);
  const code = new Code(planned.draft.text, script, settled.layout.comments, settled.drops);
  const missing = mayMissNamesOfText(tree, code, parse)
    ? missingNames(tree, result, planned.draft, settled.drops, parse)
    : [];

  const sources = new Set<Source>();
  if (!inPlace) {
    relocate(tree, result, file, (origin) => {
      if (origin === file) return undefined;
      sources.add(origin);
      return includedName(origin, pass);
    });
  }
  return {
    tree,
    notes: [...planned.notes, ...settled.notes, ...missing],
    dependencies: planned.dependencies,
    sources: [...sources],
  };
}

/** Whether the parser took the file for a module on account of code that is gone. */
function changesSourceType({ program }: File, { pass }: Job): boolean {
  const wasGuessed = pass.parserOpts.sourceType === 'unambiguous' && program.sourceType === 'module';
  return wasGuessed && !program.body.some(({ type }) => /^(?:Import|Export)/.test(type));
}
