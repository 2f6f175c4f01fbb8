import { endsLine, lineEnd } from '../../core/lines';
import { inOrder, type Range, touches } from '../../core/ranges';
import { matchAt, matchEnd } from '../../core/search';
import { type Comment, commentAt, type Language, type Site } from '../language';

const LINE_START = /^\uFEFF?[ \t\xa0]*(?=[/#<{])/gm;
const OPENER = /\/\/|#{2,40}(?= )|#|\/\*|<!--|\{\/\*/y;

/** How a block comment goes on. A second opener shows that the first was none, but a toggle mark may hide one. */
const BODIES: Record<string, RegExp> = {
  '/*': /(?: #- (?:(?!\*\/).)*|(?:(?!\/\*|\*\/)[^])*)\*\//y,
  '<!--': /(?: #- (?:(?!-->).)*|(?:(?!<!--|-->)[^])*)-->/y,
  '{/*': /(?:(?!\*\/).)*\*\/\}/y,
};

const SITES: Record<string, Site> = { '//': 'code', '/*': 'css', '<!--': 'markup', '{/*': 'jsx' };

/** Text of no known kind, whose strings cannot be told: a comment of any kind counts where it has a line to itself. */
export const PLAIN: Language = {
  scan(text, range, _lexer, { comments }) {
    for (const comment of loneComments(text, range)) comments.push(comment);
  },
};

/** Plain text, in which preprocess writes its inserting directives without a comment around them. */
export const TEXT_FILE: Language = {
  scan(text, range, lexer, { comments }) {
    const lone = loneComments(text, range);
    const bare = Array.from(
      text.slice(range.start, range.end).matchAll(/^([ \t]*)@(?:echo|exec|include).*/gm),
      (match) => {
        const start = range.start + match.index;
        return commentAt(
          text,
          { start: start + match[1]!.length, end: start + match[0].length },
          '',
          'hash',
          TEXT_FILE,
        );
      },
    ).filter((line) => !touches(lone, line) && lexer.tokenOf(text, line));
    for (const comment of [...lone, ...bare].sort(inOrder)) comments.push(comment);
  },
};

/** The comments of any kind that have their lines to themselves. */
export function loneComments(whole: string, range: Range): Comment[] {
  const text = whole.slice(0, range.end);
  const comments: Comment[] = [];
  for (let index = range.start, match; (match = matchAt(LINE_START, text, index));) {
    const start = match.index + match[0].length;
    const comment = loneCommentAt(text, start);
    if (comment) comments.push(comment);
    index = comment?.end ?? start + 1;
  }
  return comments;
}

/** The comment of any kind that starts at an offset, if nothing follows it on its line. */
export function loneCommentAt(text: string, start: number): Comment | undefined {
  const opener = matchAt(OPENER, text, start)?.[0];
  if (opener === undefined) return undefined;
  const end = opener in BODIES ? matchEnd(BODIES[opener]!, text, start + opener.length, -1) : lineEnd(text, start);
  return end >= 0 && endsLine(text, end)
    ? commentAt(text, { start, end }, opener, SITES[opener] ?? 'hash', PLAIN)
    : undefined;
}
