import type { File } from '@babel/types';
import type { Comment, Language, Recognizer } from '../1-scan/language';
import { isDirective } from '../1-scan/token';
import { commentOf } from '../1-scan/tree-comments';
import type { Plan } from '../3-plan/types';
import { HashifError } from '../core/diagnostics';
import { covering, overlapping, type Range } from '../core/ranges';
import type { Source } from '../core/source';
import { LENIENT, type ParseScript, parseSource } from '../javascript/parse';
import { rangeIn } from '../javascript/relocate';
import { walk } from '../javascript/tree';

const LITERAL_TYPES = new Set(['StringLiteral', 'DirectiveLiteral', 'TemplateElement', 'RegExpLiteral']);

/**
 * Where the branches of a script do not parse together, the scanner has to guess whether a `/` starts a regular
 * expression or a `<` starts a tag. After a wrong guess it may miss a comment, or see one inside a literal. This parses
 * the result, and throws if either has happened.
 */
export function verifyGuesses(
  result: Source,
  parse: ParseScript,
  plan: Plan,
  language: Language,
  lexer: Recognizer,
): void {
  const tree = parseSource(result, parse, LENIENT);
  for (const parsed of tree.comments ?? []) {
    const comment = commentOf(result.text, parsed, language);
    const token = lexer.tokenOf(result.text, comment);
    const shouldBeGone = isDirective(token) && token.spelling.kind !== 'code';
    if (shouldBeGone && wasScanned(comment, result, plan.expanded))
      refuse(plan.expanded, rangeIn(plan.expanded, result, comment).start);
  }
  assertLiteralsAreWhole(tree, result, plan);
}

/** Text that `#include-static` or `#exec` has pasted in is not scanned, so it may hold anything. */
function wasScanned({ start, end }: Comment, result: Source, expanded: Source): boolean {
  const { source, offset } = result.origin(start);
  return source.filename === expanded.filename && source.text.startsWith(result.text.slice(start, end), offset);
}

function assertLiteralsAreWhole(tree: File, result: Source, { expanded, drops }: Plan): void {
  walk(tree.program, (node) => {
    if (!LITERAL_TYPES.has(node.type) || node.start === node.end) return;
    const range = rangeIn(expanded, result, node as Range);
    // Under the option `templates`, directives cut text from template literals on purpose.
    const cut = overlapping(drops, range).find(({ directive }) => directive.comment.site !== 'template');
    // A literal that lies wholly inside a drop is part of the text that replaces it.
    if (cut && !covering(drops, range)) refuse(expanded, cut.start);
  });
}

function refuse(source: Source, offset: number): never {
  const advice =
    'Make each branch above it a whole statement or element, or put its regular expressions in parentheses.';
  throw new HashifError(
    'unsure',
    `Cannot tell whether this is a directive, since the branches of this file do not parse together. ${advice}`,
    { source, offset },
  );
}
