import { matchAt } from '../../core/search';
import { type Comment, commentAt, type Language, type Site } from '../language';

const ALONE =
  /^(\uFEFF?[ \t\xa0]*)(?:(\/\/|#{2,40}(?= )|#).*|(?:(\/\*)(?:(?!\/\*|\*\/)[^])*?\*\/|(<!--)(?:(?!<!--|-->)[^])*?-->|(\{\/\*)(?:(?!\*\/).)*?\*\/\})(?=[ \t\xa0]*$))/gm;

const SITES: Record<string, Site> = { '//': 'code', '/*': 'css', '<!--': 'markup', '{/*': 'jsx' };

/** Text of no known kind, whose strings cannot be told: a comment of any kind counts where it has a line to itself. */
export const PLAIN: Language = {
  scan(whole, range, _tokenOf, { comments }) {
    const text = whole.slice(0, range.end);
    for (let index = range.start, match; (match = matchAt(ALONE, text, index));) {
      const opener = match[2] ?? match[3] ?? match[4] ?? match[5]!;
      index = match.index + match[0].length;
      const comment: Comment = commentAt(
        text,
        { start: match.index + match[1]!.length, end: index },
        opener,
        SITES[opener] ?? 'hash',
        PLAIN,
      );
      comments.push(comment);
    }
  },
};
