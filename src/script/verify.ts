import type { File } from '@babel/types';
import { HashifError } from '../core/diagnostics';
import { isDirective } from '../core/directives/directive';
import type { Language, ReadComment } from '../core/language';
import type { Plan } from '../core/plan/plan';
import { covering, type Range, touches } from '../core/source/ranges';
import type { Source } from '../core/source/source';
import { commentOf } from './comments';
import { walk } from './tree';

const LITERAL = /^(?:StringLiteral|DirectiveLiteral|TemplateElement|RegExpLiteral)$/;

/**
 * Holds a scan that had to guess against the parse of its result: no directive may be left, and nothing may have been
 * cut from a literal.
 */
export function verifyScan(
  tree: File,
  result: Source,
  { draft, drops }: Plan,
  language: Language,
  read: ReadComment,
): void {
  const refuse = (offset: number): never => {
    const advice =
      'Make each branch above it a whole statement or element, or put its regular expressions in parentheses.';
    throw new HashifError(
      'unsure',
      `Cannot tell whether this is a directive, since the branches of this file do not parse together. ${advice}`,
      { source: draft, offset },
    );
  };
  const inDraft = ({ start, end }: Range): Range => ({
    start: result.origin(start, draft).offset,
    end: result.origin(end - 1, draft).offset + 1,
  });

  for (const parsed of tree.comments ?? []) {
    const comment = commentOf(result.text, parsed, language);
    const directive = read(result.text, comment);
    const origin = result.origin(comment.start);
    // What was pasted as it is may hold anything.
    const wasScanned =
      origin.source.filename === draft.filename &&
      origin.source.text.startsWith(result.text.slice(comment.start, comment.end), origin.offset);
    if (isDirective(directive) && directive!.spelling.kind !== 'code' && wasScanned) refuse(inDraft(comment).start);
  }
  walk(tree.program, (node) => {
    if (!LITERAL.test(node.type) || node.start === node.end) return;
    const range = inDraft(node as Range);
    if (touches(drops, range) && !covering(drops, range)) refuse(drops.find(({ end }) => end > range.start)!.start);
  });
}
