import { lazy } from '../../compiler/core/lazy';
import type { Range } from '../../compiler/core/ranges';
import { LENIENT, parserFor, syntaxOf, tryParse } from '../../compiler/javascript/parse';
import { namesOf } from '../../compiler/javascript/scopes';
import type { LintText } from './texts';

/** Returns a function that finds where the name in a range of a text is declared. It parses only if it is asked. */
export function declarationFinder({ source: { text, filename } }: LintText): (name: Range) => number | undefined {
  const declarations = lazy(() => {
    const tree = tryParse(text, parserFor(syntaxOf(filename)!), LENIENT);
    return tree ? namesOf(tree.program).declarations : [];
  });
  return ({ start, end }) => {
    const visible = declarations().filter(
      ({ name, scope }) => name === text.slice(start, end) && (!scope || (scope.start <= start && end <= scope.end)),
    );
    const innermost = visible.sort((a, b) => (b.scope?.start ?? -1) - (a.scope?.start ?? -1) || a.offset - b.offset);
    return innermost[0]?.offset;
  };
}
