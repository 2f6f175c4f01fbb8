import { lazy } from '../../compiler/core/lazy';
import type { Range } from '../../compiler/core/ranges';
import { LENIENT, parserFor, syntaxOf, tryParse } from '../../compiler/javascript/parse';
import { namesOf } from '../../compiler/javascript/scopes';
import { mentionsOf } from '../../compiler/javascript/words';
import { holds, type LintText } from './texts';

/** Returns a function that gives the same offset for a variable in all `texts`: that of its declaration, where need be. */
export function variablePlacesIn(own: LintText, texts: LintText[]): (name: Range) => number {
  const {
    text,
    file: { filename },
  } = own.view;
  const declarations = lazy(() => {
    const tree = tryParse(text, parserFor(syntaxOf(filename)!), LENIENT);
    return tree ? namesOf(tree.program).declarations : [];
  });
  return ({ start, end }) => {
    const name = text.slice(start, end);
    // Most names are the same in all texts or stand only once, and those spare us the parse.
    const mentions = name === '' ? [] : mentionsOf(name, own.view.file.text).map((mention) => mention.start);
    const isShared = mentions.every((offset) => texts.every((each) => holds(each, offset)));
    if (isShared || mentions.filter((offset) => holds(own, offset)).length === 1) return start;

    const [innermost] = declarations()
      .filter((each) => each.name === name && (!each.scope || (each.scope.start <= start && end <= each.scope.end)))
      .sort((a, b) => (b.scope?.start ?? -1) - (a.scope?.start ?? -1) || a.offset - b.offset);
    return innermost?.offset ?? start;
  };
}
