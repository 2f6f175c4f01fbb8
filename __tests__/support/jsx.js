import fc from 'fast-check';
import { program } from './babel';

/** The markup that a compiled JSX expression shows. */
export function render(code) {
  const element = (tag, { children }) => `<${tag}>${[children ?? []].flat().join('')}</${tag}>`;
  return new Function('_jsx', '_jsxs', 'n', `return ${code.replace(/^import[^;]*;/, '')}`)(element, element, 7);
}

export const shownBy = (source) => render(program(source));

/**
 * Generates the children of an element, with blocks among them, as a function of the symbol `A`. Without a value it writes
 * them all. With one, it leaves out what loses and writes an ordinary comment for each directive.
 */
export function childrenOf(leaf, space) {
  const block = ([isNegated, then, otherwise]) => {
    return (A) => {
      if (A !== undefined) return `{/* */}${(A === isNegated ? otherwise?.(A) : then(A)) ?? ''}{/* */}`;
      const rest = otherwise ? `{/* #else */}${otherwise()}` : '';
      return `{/* #if ${isNegated ? '!' : ''}A */}${then()}${rest}{/* #endif */}`;
    };
  };
  const plain = leaf.map((text) => () => text);
  return fc.letrec((tie) => ({
    child: fc.oneof(
      { maxDepth: 2 },
      plain,
      plain,
      fc.tuple(fc.boolean(), tie('children'), fc.option(tie('children'))).map(block),
    ),
    children: fc.tuple(space, fc.array(fc.tuple(tie('child'), space), { minLength: 1, maxLength: 4 })).map(
      ([first, items]) =>
        (A) =>
          first + items.map(([child, after]) => child(A) + after).join(''),
    ),
  })).children;
}
