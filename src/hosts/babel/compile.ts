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
import { type ParseScript, parseSource, tryParse } from '../../compiler/javascript/parse';
import { relocate } from '../../compiler/javascript/relocate';
import { applyToText } from '../../compiler/pipeline/text';
import { applyToTree, type Parsed } from '../../compiler/pipeline/tree';
import { type Compilation, readsJsx } from './compilation';
import { type Compiled, includedName } from './metadata';

/** The way of a file from comments to output: parse, pair, evaluate, prune. */
export function compileSource(compilation: Compilation, parse: ParseScript): Compiled | undefined {
  const { file, context } = compilation;
  const language = scriptLanguage({ jsx: readsJsx(compilation.pass), parse });
  const parsed = tryParse(file.text, parse);
  const tree = parsed && isTreeOf(parsed, file.text) ? parsed : undefined;
  const comments = tree && commentsOf(tree, file.text, language, context.lexer);
  const unit = parseUnit(file, language, context, comments);
  // A file that does not parse and has no directive is not ours to explain.
  if (!tree && unit.source === file && unit.items.length === 0) return undefined;
  const planned = plan(unit, context);

  if (tree && comments && planned.expanded === file) {
    try {
      const compiled = pruned(compilation, planned, unit, { tree, comments, parse });
      if (!changesSourceType(tree, compilation)) return compiled;
    } catch (error) {
      // A bailout needs the fallback. So may an error: the tree of all branches can mislead a one-line directive.
      if (!(error instanceof Bailout || error instanceof HashifError)) throw error;
    }
  }
  return fallBackToText(compilation, planned, unit, parse);
}

/** The main path: the visitor removes the losing nodes. */
export function pruned({ file, context }: Compilation, planned: Plan, unit: Unit, parsed: Parsed): Compiled {
  const { drops, notes } = applyToTree(planned, unit, context, parsed);
  const redacted = context.settings.redact ? redactedSources(file, drops, file) : undefined;
  return { tree: parsed.tree, notes, dependencies: [], sources: [], redacted };
}

/** For a file that does not parse whole, whose branch cuts across nodes, or that gains text: edit the text, then parse. */
function fallBackToText({ file, pass, context }: Compilation, planned: Plan, unit: Unit, parse: ParseScript): Compiled {
  const { expanded, dependencies } = planned;
  let padded: Source | undefined;
  const render: Render = (edits) => (padded = expanded === file ? pad(edits) : undefined) ?? strip(edits);
  const { result, edits, notes } = applyToText(planned, unit, context, render);
  const tree = parseSource(result, parse);
  const suspects = suspectsOfText(tree, codeOf(edits.scripts[0]!, edits), parse);
  notes.push(...missingNames(suspects, tree, result, expanded, edits.drops, parse));

  const sources = new Set<Source>();
  if (!padded) {
    relocate(tree, result, file, (origin) => {
      if (origin === file) return undefined;
      sources.add(origin);
      return includedName(origin, pass);
    });
  }
  const redacted = context.settings.redact ? redactedSources(expanded, edits.drops, file) : undefined;
  return { tree, notes, dependencies, sources: [...sources], redacted };
}

/** Whether the parser took the file for a module on account of code that is gone. */
function changesSourceType({ program }: File, { pass }: Compilation): boolean {
  const wasGuessed = pass.parserOpts.sourceType === 'unambiguous' && program.sourceType === 'module';
  return wasGuessed && !program.body.some(({ type }) => /^(?:Import|Export)/.test(type));
}
