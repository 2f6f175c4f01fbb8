import { lineStart } from '../../core/lines';
import { matchAt } from '../../core/search';
import type { Dialect, Language } from '../language';

// Some languages have a preprocessor of their own, and their comments are full of its directives.

type IsForeign = NonNullable<Language['isForeign']>;

/** What comes before the label in `#endif // #ifdef A`. */
const OWN_CONDITIONAL = /^\s*#\s*(?:if|el|end)/;
/** As in `#ifndef is needed for windres`. */
const SENTENCE = /^\w+ \w+ \w/;
/** A line of a comment that is one of the language's directives, or that a backslash carries on. */
const MORE_OF_ITS_OWN = /#.*(?:\\\r?\n|[\r\n][^]*^[ \t]*#)|^\/\*\s*[\r\n]#.*[\r\n]\s*[^\s*]/m;
/** A comment that hides code ends in a directive with an opener of its own, such as `//#else`. */
const ENDS_HIDDEN_CODE = /\/[/*][ \t]*#.*\s*$/;

const isForOwnPreprocessor: IsForeign = (text, { start, end }, { spelling, argument }) => {
  if (spelling.family !== 'if') return false;
  if (OWN_CONDITIONAL.test(text.slice(lineStart(text, start), start))) return true;
  if (spelling.question && SENTENCE.test(argument)) return true;
  const comment = text.slice(start, end);
  return MORE_OF_ITS_OWN.test(comment) && !ENDS_HIDDEN_CODE.test(comment.slice(2));
};

/** The line comments that follow, if any, and then `import "C"` with no empty line before it. */
const UP_TO_IMPORT_C = /(?:\r?\n[ \t]*\/\/.*){0,2000}[ \t]*(?:\r?\n)?[ \t]*(?:import\s*(?:\(\s*)?)?"C"/y;

/** The line comments right above a place. */
const COMMENTS_ABOVE = /(?:^[ \t]*\/\/.*\r?\n)*[ \t]*$(?![^])/m;

/** The comments above Go's `import "C"` are C. A conditional whose other end is not among them is ours. */
const isCgoPreamble: IsForeign = (text, { start, end }, { spelling }) => {
  const below = matchAt(UP_TO_IMPORT_C, text, end)?.[0];
  if (below === undefined || spelling.family !== 'if') return below !== undefined;
  const above = COMMENTS_ABOVE.exec(text.slice(Math.max(0, start - 4000), start))?.[0] ?? '';
  const preamble = above + text.slice(start, end) + below;
  return preamble.split(/#\s*if/).length === preamble.split(/#\s*endif/).length;
};

export const FOREIGN_COMMENTS: Partial<Record<Dialect, IsForeign>> = {
  c: isForOwnPreprocessor,
  csharp: isForOwnPreprocessor,
  shader: isForOwnPreprocessor,
  swift: isForOwnPreprocessor,
  go: isCgoPreamble,
};
