import { type Comment, scanText } from '../../compiler/1-scan/language';
import { languageOf } from '../../compiler/1-scan/languages';
import { isDirective, type Kind } from '../../compiler/1-scan/token';
import type { Context } from '../../compiler/3-plan/types';
import type { Note } from '../../compiler/core/diagnostics';
import { rangeAt } from '../../compiler/core/ranges';
import type { Source } from '../../compiler/core/source';
import { type Edit, splice } from '../../compiler/core/splicer';

/** These need other files, or a program that parses. */
const FRAGILE: Kind[] = ['one-line', 'include', 'include-static'];

/** The text with a likely repair of a fault, so that a half-typed directive leaves the others in force. */
export function withoutFault(source: Source, fault: Note, context: Context): Source | undefined {
  const { text } = source;
  const { lexer, settings } = context;
  const comments = scanText(text, languageOf(source, settings), lexer).comments.filter((comment) =>
    isDirective(lexer.tokenOf(text, comment)),
  );
  const place = fault.source.origin(fault.offset, source);
  const culprit = place.source === source && fault.code !== 'syntax' ? rangeAt(comments, place.offset) : undefined;
  const edits = culprit
    ? [repairOf(culprit, fault, text)]
    : comments.filter(({ token }) => FRAGILE.includes(token!.spelling.kind));
  return edits.length > 0 ? splice(source, edits) : undefined;
}

function repairOf({ start, end, bodyStart, bodyEnd, token }: Comment, { code }: Note, text: string): Edit {
  const { spelling, prefix } = token!;
  const rewritten = (words: string): Edit => {
    const body = ` ${prefix}${words} `;
    return text.slice(bodyStart, bodyEnd) === body ? { start, end } : { start: bodyStart, end: bodyEnd, text: body };
  };
  if (spelling.family !== 'if' || spelling.role === 'close' || code === 'unclosed') return { start, end };
  // A branch whose `#if` is not there yet gives way to the text above it.
  if (code === 'unpaired') return rewritten('if false');
  return rewritten(spelling.role === 'open' ? 'if true' : 'elif true');
}
