import type { Language, Recognizer } from '../1-scan/language';
import { isDirective } from '../1-scan/token';
import { commentOf } from '../1-scan/tree-comments';
import type { Plan } from '../3-plan/types';
import { HashifError } from '../core/diagnostics';
import { covering, overlapping, type Range } from '../core/ranges';
import type { Source } from '../core/source';
import { LENIENT, type ParseScript, parseSource } from '../javascript/parse';
import { walk } from '../javascript/tree';

const LITERAL = /^(?:StringLiteral|DirectiveLiteral|TemplateElement|RegExpLiteral)$/;

/**
 * Holds a scan that had to guess against the parse of its result: no directive may be left, and nothing may have been
 * cut from a literal.
 */
export function verifyGuesses(
  result: Source,
  parse: ParseScript,
  { expanded, drops }: Plan,
  language: Language,
  lexer: Recognizer,
): void {
  const tree = parseSource(result, parse, LENIENT);
  const refuse = (offset: number): never => {
    const advice =
      'Make each branch above it a whole statement or element, or put its regular expressions in parentheses.';
    throw new HashifError(
      'unsure',
      `Cannot tell whether this is a directive, since the branches of this file do not parse together. ${advice}`,
      { source: expanded, offset },
    );
  };
  const inExpanded = ({ start, end }: Range): Range => ({
    start: result.origin(start, expanded).offset,
    end: result.origin(end - 1, expanded).offset + 1,
  });

  for (const parsed of tree.comments ?? []) {
    const comment = commentOf(result.text, parsed, language);
    const token = lexer.tokenOf(result.text, comment);
    const origin = result.origin(comment.start);
    // What was pasted as it is may hold anything.
    const wasScanned =
      origin.source.filename === expanded.filename &&
      origin.source.text.startsWith(result.text.slice(comment.start, comment.end), origin.offset);
    if (isDirective(token) && token.spelling.kind !== 'code' && wasScanned) refuse(inExpanded(comment).start);
  }
  walk(tree.program, (node) => {
    if (!LITERAL.test(node.type) || node.start === node.end) return;
    const range = inExpanded(node as Range);
    const cut = overlapping(drops, range).find(({ directive }) => directive.comment.site !== 'template');
    if (cut && !covering(drops, range)) refuse(cut.start);
  });
}
