import { inOrder, overlapping, type Range, rangeAt } from '../../core/ranges';
import { past } from '../../core/search';
import { Source } from '../../core/source';
import { splice } from '../../core/splicer';
import type { Comment, Language, Quoting, Scan } from '../language';
import { PSOL_PREFIX } from '../spellings';
import { SOLIDITY } from './programming';
import { PsolReader } from './psol-statements';

/** Solidity with Psol's `{{ }}` templates, which count also in its strings and comments. */
export const PSOL: Language = {
  ...SOLIDITY,
  underlying: { ...SOLIDITY, wasPlain: true },
  scan(text, range, lexer, result) {
    const tags = tagsIn(text, range);
    const filled = tags.map((tag) => ({ ...tag, text: '_'.repeat(tag.end - tag.start) }));
    const host: Scan = { comments: [], scripts: [], literals: [] };
    SOLIDITY.scan(splice(new Source(text, ''), filled).text, range, lexer, host);

    const quotingAt = (offset: number): Quoting | undefined => {
      const string = rangeAt(host.literals, offset);
      return string ? (text[string.end] as Quoting) : rangeAt(host.comments, offset) && 'comment';
    };
    const reader = new PsolReader();
    const directives = tags.flatMap((tag) => {
      const parts = reader.read(text.slice(tag.start, tag.end));
      return parts.map(({ at, token }, index): Comment => {
        const [start, end] = [tag.start + at, tag.start + (parts[index + 1]?.at ?? tag.end - tag.start)];
        const quoting = token.spelling.kind === 'exec' ? quotingAt(start) : undefined;
        return { start, end, bodyStart: start, bodyEnd: end, site: 'code', language: PSOL, quoting, token };
      });
    });
    // A comment ends for us where a tag begins.
    const comments = host.comments.map((comment): Comment => {
      const end = overlapping(tags, comment)[0]?.start;
      return { ...comment, language: PSOL, ...(end !== undefined && { end, bodyEnd: end, token: undefined }) };
    });
    for (const comment of [...comments, ...directives].sort(inOrder)) result.comments.push(comment);
    for (const literal of host.literals) result.literals.push(literal);
  },
};

/** A tag ends at the first `}}`, as in Psol. One that has none reaches to the end. */
function tagsIn(text: string, range: Range): Range[] {
  const tags: Range[] = [];
  for (let end = range.start, start; (start = text.indexOf(PSOL_PREFIX, end)) >= 0 && start < range.end;)
    tags.push({ start, end: (end = Math.min(past(text, '}}', start + 2), range.end)) });
  return tags;
}
