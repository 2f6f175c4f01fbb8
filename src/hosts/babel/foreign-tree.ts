import type { NodePath } from '@babel/core';
import type { File } from '@babel/types';
import { type Language, scanText } from '../../compiler/1-scan/language';
import { scriptLanguage } from '../../compiler/1-scan/languages/script';
import { isDirective } from '../../compiler/1-scan/token';
import { commentsOf, isTreeOf } from '../../compiler/1-scan/tree-comments';
import { parseUnit } from '../../compiler/2-parse/unit';
import { plan } from '../../compiler/3-plan/plan';
import { Bailout } from '../../compiler/5-visitor/guards';
import { HashifError } from '../../compiler/core/diagnostics';
import { firstDifference } from '../../compiler/core/search';
import { Source } from '../../compiler/core/source';
import { isWordCode } from '../../compiler/javascript/lookbehind';
import { parserFor, syntaxOf } from '../../compiler/javascript/parse';
import { eachChild, isPlaced, slotsAt, walk } from '../../compiler/javascript/tree';
import type { Compilation } from './compilation';
import { pruned } from './compile';
import type { Compiled } from './metadata';

/**
 * Compiles a tree that a host or another plugin has parsed. There is no fallback here: the tree may have been changed
 * since, and a new parse of the text would lose that.
 */
export function compileTree(compilation: Compilation, tree: File): Compiled | undefined {
  const { file, context } = compilation;
  const { lexer } = context;
  const parse = parserFor(syntaxOf(file.filename) ?? 'js');
  const language = scriptLanguage({ jsx: true, parse });
  if (!isTreeOf(tree, file.text)) {
    assertNoDirectives(tree, language, compilation);
    return undefined;
  }

  // A host may hand over a bare Program, or a tree without its list of comments. The text still has them.
  const comments = tree.comments?.length
    ? commentsOf(tree, file.text, language, lexer)
    : scanText(file.text, language, lexer).comments;
  const unit = parseUnit(file, language, context, comments);
  const planned = plan(unit, context);
  if (planned.expanded !== file) refuse('This adds code.', file, firstDifference(file.text, planned.expanded.text));
  if (planned.drops[0] && !namesAreInPlace(tree, file.text)) refuseOtherText(file, planned.drops[0].start);
  try {
    return pruned(compilation, planned, unit, { tree, comments, parse });
  } catch (error) {
    const isNeeded = error instanceof HashifError && error.code === 'needed-code';
    if (!(error instanceof Bailout || isNeeded)) throw error;
    const offset = error instanceof Bailout ? error.drop.directive.start : error.note!.offset;
    if (isRewrittenAt(tree, offset)) refuseRewritten(file, offset);
    if (!(error instanceof Bailout)) throw error;
    return refuse(`What \`${error.drop.directive.label}\` removes here cuts across nodes.`, file, offset);
  }
}

/** Whether the offsets of the names are those of whole words. A plugin may have renamed one, so any word will do. */
function namesAreInPlace(tree: File, text: string): boolean {
  let areInPlace = true;
  walk(tree.program, (node) => {
    if (node.type !== 'Identifier' || !isPlaced(node) || node.end - node.start !== node.name.length) return areInPlace;
    const [before, first, last, behind] = [node.start - 1, node.start, node.end - 1, node.end].map((offset) =>
      isWordCode(text.charCodeAt(offset)),
    );
    return (areInPlace &&= !before && first! && last! && !behind);
  });
  return areInPlace;
}

/** Whether the node around an offset has a child that stands nowhere in the text, so that its parser has made it up. */
function isRewrittenAt({ program }: File, offset: number): boolean {
  const holder = slotsAt(program, offset).at(-1)?.node ?? program;
  let found = false;
  eachChild(holder, (child) => (found ||= !isPlaced(child) || child.end <= holder.start!));
  return found;
}

/** Directives cannot be applied without the source text, so a tree that comes without it must not have any. */
function assertNoDirectives(tree: File, language: Language, { file, context: { lexer } }: Compilation): void {
  for (const { value, loc } of tree.comments ?? []) {
    if (!lexer.hint.test(value)) continue;
    // The lexer and the error both need a text. This one holds only the comment, at its own line and column.
    const { line = 1, column = 0 } = loc?.start ?? {};
    const text = `${'\n'.repeat(line - 1)}${' '.repeat(column)}/*${value} */`;
    const [comment] = scanText(text, language, lexer).comments;
    if (!comment || !isDirective(lexer.tokenOf(text, comment))) continue;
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

function refuseOtherText(source: Source, offset: number): never {
  const cause =
    "Babel was given this file already parsed, and the tree's offsets count in another text, so hashif cannot tell which nodes this directive means. " +
    'recast gives such a tree for a file with tabs or CRLF.';
  const fix = 'Let Babel parse the file, or apply the directives first with `hashif run`.';
  throw new HashifError('foreign-tree', `${cause} ${fix}`, { source, offset });
}

function refuseRewritten(source: Source, offset: number): never {
  const cause =
    "Another parser has rewritten the code around this directive before hashif saw it, as Hermes's does with `match`, so the tree no longer shows what the directive means.";
  const fix = 'Move the guarded code into a function of its own, or apply the directives first with `hashif run`.';
  throw new HashifError('foreign-tree', `${cause} ${fix}`, { source, offset });
}

/** Makes Babel forget the bindings and references of removed nodes. */
export function recrawl(program: NodePath): void {
  // In older releases of Babel 7, crawling the program adds to the scopes within it without emptying them first.
  program.traverse({
    Scopable({ scope }) {
      scope.bindings = Object.create(null) as typeof scope.bindings;
    },
  });
  program.scope.crawl();
}
