import type { File } from '@babel/types';
import { scriptLanguage } from '../../compiler/1-scan/languages/script';
import { commentsOf, isTreeOf } from '../../compiler/1-scan/tree-comments';
import { parseUnit, type Unit } from '../../compiler/2-parse/unit';
import { plan } from '../../compiler/3-plan/plan';
import type { Plan } from '../../compiler/3-plan/types';
import { blankedText, redactedSources } from '../../compiler/5-text/redact';
import { Bailout } from '../../compiler/5-visitor/guards';
import { isWhole, mayStillClash } from '../../compiler/5-visitor/redeclarations';
import { HashifError } from '../../compiler/core/diagnostics';
import { lazy } from '../../compiler/core/lazy';
import { merged } from '../../compiler/core/ranges';
import type { Edit } from '../../compiler/core/splicer';
import { importsOf } from '../../compiler/javascript/imports';
import { LENIENT, type ParseScript, recoveredErrors, tryParse } from '../../compiler/javascript/parse';
import { applyToTree, type Parsed } from '../../compiler/pipeline/tree';
import { type Compilation, type Parse, parserOf, readsJsx } from './compilation';
import type { Compiled } from './metadata';
import { compilePart, isPartOfLargerText } from './embedded-script';

const fallback = lazy(() => require('./fallback') as typeof import('./fallback'));

/**
 * Takes a file from its text to a tree without the losing code: parse, pair the directives, evaluate them, prune.
 * `undefined` leaves the file to Babel.
 */
export function compileSource(compilation: Compilation, babelParse: Parse): Compiled | undefined {
  const { file, pass, context } = compilation;
  if (isPartOfLargerText(pass)) return compilePart(compilation, (whole) => compileSource(whole, babelParse));
  const parse = parserOf(babelParse, pass.parserOpts);
  const language = scriptLanguage({ jsx: readsJsx(pass), parse });
  const tree = treeOfAllBranches(file.text, parse);
  const comments = tree && commentsOf(tree, file.text, language, context.lexer);
  const unit = parseUnit(file, language, context, comments);
  const hasDirectives = unit.source !== file || unit.items.length > 0;
  // The syntax error of a file without directives is for Babel to report.
  if (!hasDirectives && (!tree || recoveredErrors(tree).length > 0)) return undefined;
  const planned = plan(unit, context);

  if (!tree || !comments || planned.expanded !== file)
    return fallback().compileAsText(compilation, planned, unit, parse);
  const parsed = { tree, comments, parse };
  return (
    tryPruning(compilation, planned, unit, parsed) ?? fallback().compileAsText(compilation, planned, unit, parse, tree)
  );
}

/** The tree of the text as it stands, in which two branches may declare the same name. */
function treeOfAllBranches(text: string, parse: ParseScript): File | undefined {
  const tree = tryParse(text, parse, LENIENT);
  return tree && isWhole(tree) && isTreeOf(tree, text) ? tree : undefined;
}

/** `undefined` where the visitor cannot be sure to give what a parse of the build's text would. */
function tryPruning(compilation: Compilation, planned: Plan, unit: Unit, parsed: Parsed): Compiled | undefined {
  const { tree, comments } = parsed;
  if (mayStillClash(tree, compilation.file.text, comments, planned.drops)) return undefined;
  try {
    const compiled = pruned(compilation, planned, unit, parsed);
    recoveredErrors(tree).length = 0;
    return changesSourceType(tree, compilation) ? undefined : compiled;
  } catch (error) {
    // The visitor throws a `Bailout` where it cannot prune safely. An error gets a second try as well, because in the
    // tree of all branches a one-line directive may find other code than it does once the losing text is gone.
    if (error instanceof Bailout || error instanceof HashifError) return undefined;
    throw error;
  }
}

/** The main path: the visitor removes the losing nodes. */
export function pruned({ file, context }: Compilation, planned: Plan, unit: Unit, parsed: Parsed): Compiled {
  const { tree, parse } = parsed;
  const { drops, repairs, notes } = applyToTree(planned, unit, context, parsed);
  const code = blankedText(file, file, merged<Edit>(drops, repairs));
  const redacted = context.settings.redact ? redactedSources(file, drops, file) : undefined;
  const removal = { expanded: file, drops, parse, imports: importsOf(tree) };
  return { tree, code, notes, dependencies: [], sources: [], redacted, removal };
}

/** Whether the parser took the file for a module only because of an `import` or `export` that has now been removed. */
function changesSourceType({ program }: File, { pass }: Compilation): boolean {
  const wasGuessed = pass.parserOpts.sourceType === 'unambiguous' && program.sourceType === 'module';
  return wasGuessed && !program.body.some(({ type }) => type.startsWith('Import') || type.startsWith('Export'));
}
