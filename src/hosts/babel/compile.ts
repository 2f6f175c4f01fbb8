import type { File } from '@babel/types';
import { scriptLanguage } from '../../compiler/1-scan/languages/script';
import { commentsOf, isTreeOf } from '../../compiler/1-scan/tree-comments';
import { parseUnit, type Unit } from '../../compiler/2-parse/unit';
import { plan } from '../../compiler/3-plan/plan';
import type { Plan } from '../../compiler/3-plan/types';
import { codeOf } from '../../compiler/5-text/edits';
import { pad, type Render, strip } from '../../compiler/5-text/outputs';
import { redactedSources } from '../../compiler/5-text/redact';
import { Bailout } from '../../compiler/5-visitor/bailout';
import { missingNames, suspectsOfText } from '../../compiler/6-verify/missing-names';
import { HashifError } from '../../compiler/core/diagnostics';
import type { Source } from '../../compiler/core/source';
import { importsOf } from '../../compiler/javascript/imports';
import { type ParseScript, parseSource, tryParse } from '../../compiler/javascript/parse';
import { relocate } from '../../compiler/javascript/relocate';
import { applyToText } from '../../compiler/pipeline/text';
import { applyToTree, type Parsed } from '../../compiler/pipeline/tree';
import { type Compilation, includedName, type PassOptions, readsJsx } from './compilation';
import type { Compiled } from './metadata';

/**
 * Takes a file from its text to a tree without the losing code: parse, pair the directives, evaluate them, prune.
 * `undefined` leaves the file to Babel.
 */
export function compileSource(compilation: Compilation, parse: ParseScript): Compiled | undefined {
  const { file, context } = compilation;
  const language = scriptLanguage({ jsx: readsJsx(compilation.pass), parse });
  const tree = treeOfAllBranches(file.text, parse);
  const comments = tree && commentsOf(tree, file.text, language, context.lexer);
  const unit = parseUnit(file, language, context, comments);
  const hasDirectives = unit.source !== file || unit.items.length > 0;
  // The syntax error of a file without directives is for Babel to report.
  if (!tree && !hasDirectives) return undefined;
  const planned = plan(unit, context);

  const onlyRemoves = planned.expanded === file;
  if (tree && comments && onlyRemoves) {
    try {
      const compiled = pruned(compilation, planned, unit, { tree, comments, parse });
      if (!changesSourceType(tree, compilation)) return compiled;
    } catch (error) {
      // The visitor throws a `Bailout` where it cannot prune safely. An error gets a second try as well, because in the
      // tree of all branches a one-line directive may find other code than it does once the losing text is gone.
      if (!(error instanceof Bailout || error instanceof HashifError)) throw error;
    }
  }
  return fallBackToText(compilation, planned, unit, parse);
}

/** The tree of the text as it stands, if it parses and the tree's offsets count in that text. */
function treeOfAllBranches(text: string, parse: ParseScript): File | undefined {
  const tree = tryParse(text, parse);
  return tree && isTreeOf(tree, text) ? tree : undefined;
}

/** The main path: the visitor removes the losing nodes. */
export function pruned({ file, context }: Compilation, planned: Plan, unit: Unit, parsed: Parsed): Compiled {
  const { drops, notes } = applyToTree(planned, unit, context, parsed);
  const redacted = context.settings.redact ? redactedSources(file, drops, file) : undefined;
  const removal = { expanded: file, drops, parse: parsed.parse, imports: importsOf(parsed.tree, file, file) };
  return { tree: parsed.tree, notes, dependencies: [], sources: [], redacted, removal };
}

/**
 * The fallback: edit the text, then parse it. It serves a file whose branches do not parse together, whose branch cuts
 * across nodes, or that gains text.
 */
function fallBackToText({ file, pass, context }: Compilation, planned: Plan, unit: Unit, parse: ParseScript): Compiled {
  const { expanded, dependencies } = planned;
  // Padding the losing text with spaces keeps every position. Where that cannot be done, the text is deleted.
  let padded: Source | undefined;
  const render: Render = (edits) => {
    if (expanded === file) padded = pad(edits);
    return padded ?? strip(edits);
  };
  const { result, edits, notes } = applyToText(planned, unit, context, render);
  const tree = parseSource(result, parse);
  const suspects = suspectsOfText(tree, codeOf(edits.scripts[0]!, edits), parse);
  notes.push(...missingNames(suspects, tree, result, expanded, edits.drops, parse));
  const removal = { expanded, drops: edits.drops, parse, imports: importsOf(tree, result, expanded) };

  const sources = padded ? [] : restorePositions(tree, result, file, pass);
  const redacted = context.settings.redact ? redactedSources(expanded, edits.drops, file) : undefined;
  return { tree, notes, dependencies, sources, redacted, removal };
}

/** Moves each node from its place in `result` to where it was written. Returns the included files that nodes come from. */
function restorePositions(tree: File, result: Source, file: Source, pass: PassOptions): Source[] {
  const included = new Set<Source>();
  relocate(tree, result, file, (origin) => {
    if (origin === file) return undefined;
    included.add(origin);
    return includedName(origin, pass);
  });
  return [...included];
}

/** Whether the parser took the file for a module only because of an `import` or `export` that has now been removed. */
function changesSourceType({ program }: File, { pass }: Compilation): boolean {
  const wasGuessed = pass.parserOpts.sourceType === 'unambiguous' && program.sourceType === 'module';
  return wasGuessed && !program.body.some(({ type }) => type.startsWith('Import') || type.startsWith('Export'));
}
