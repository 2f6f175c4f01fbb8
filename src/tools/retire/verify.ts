import type { Node } from '@babel/types';
import { type Language, scanText } from '../../compiler/1-scan/language';
import type { Directive } from '../../compiler/2-parse/blocks';
import type { Unit } from '../../compiler/2-parse/unit';
import type { Context, Observer } from '../../compiler/3-plan/types';
import { shown } from '../../compiler/4-resolve/jsx-text';
import { HashifError, rethrowUnlessFault } from '../../compiler/core/diagnostics';
import { subtract, textOf } from '../../compiler/core/ranges';
import { firstDifference } from '../../compiler/core/search';
import type { Source } from '../../compiler/core/source';
import { LENIENT, tryParse } from '../../compiler/javascript/parse';
import { buildUnit, parseFile } from '../../compiler/pipeline/preprocess';
import { pairwise } from '../check/pairwise';
import type { Retirement } from './handlers';

const MOST_CHOICES = 32;

/**
 * Holds a retired file against its original. A removed comma or tag may be right for some branches that stay and wrong
 * for others, so both are built with the same choices of those branches, and must give the same program.
 */
export function assertSameBuilds(
  file: Source,
  retired: Source,
  { decided }: Retirement,
  unit: Unit,
  context: Context,
): void {
  const placeOf = (source: Source, { comment }: Directive): string => {
    const origin = source.origin(comment.start);
    return `${origin.source.filename} ${origin.offset}`;
  };
  const answers = new Map(Array.from(decided, ([head, answer]) => [placeOf(unit.source, head), answer]));
  const open = unit.directives.filter(
    (each) => (each.spelling.question && !decided.has(each)) || each.spelling.kind === 'one-line',
  );
  const keyOf = (directive: Directive, source: Source): string =>
    directive.spelling.question ? placeOf(source, directive) : directive.name;
  const keys = [...new Set(open.map((directive) => keyOf(directive, unit.source)))];
  const units = [file, retired].map((source) => parseFile(source, context));

  for (const choices of choicesOf(keys)) {
    const observer: Observer = {
      prepare: () => undefined,
      holds: (head, source) => answers.get(placeOf(source, head)) ?? choices.get(placeOf(source, head)) === true,
      isOn: ({ name }) => choices.get(name) === true,
      standIn: ({ spelling }) => (spelling.role === 'open' ? { value: [0] } : undefined),
      onWin: () => undefined,
      onError: () => undefined,
    };
    const [before, after] = units.map((each) => {
      try {
        return each ? buildUnit(each, { ...context, observer }).result : retired;
      } catch (error) {
        // A choice of branches that does not build has nothing to compare.
        rethrowUnlessFault(error);
        return undefined;
      }
    });
    if (!before || before.text === after?.text) continue;
    const expected = meaningOf(before, unit.language, context);
    if (expected === undefined || (after && expected === meaningOf(after, unit.language, context))) continue;
    const offset = Math.min(firstDifference(before.text, after?.text ?? ''), before.text.length - 1);
    const message =
      'With the decided text gone, the directives that stay near here would build another program. Make each branch a whole statement or item first.';
    throw new HashifError(
      'undecidable',
      message,
      after ? { source: before, offset } : { source: unit.source, offset: [...decided.keys()][0]?.start ?? 0 },
    );
  }
}

function choicesOf(keys: string[]): Iterable<Map<string, unknown>> {
  if (2 ** keys.length > MOST_CHOICES) return pairwise(new Map(keys.map((key) => [key, [true, false]])));
  return Array.from(
    { length: 2 ** keys.length },
    (_, bits) => new Map(keys.map((key, index) => [key, Boolean(bits & (1 << index))])),
  );
}

const UNIMPORTANT = /^(?:start|end|loc|range|extra|errors|comments|\w+Comments)$/;

/** A text without what does not change its meaning. Nothing if a script of it does not parse. */
function meaningOf({ text }: Source, language: Language, { lexer }: Context): string | undefined {
  const scripts = scanText(text, language, lexer).scripts.filter(({ parse, fragment }) => parse && !fragment);
  const trees = scripts.map(({ start, end, parse }) => tryParse(text.slice(start, end), parse!, LENIENT)?.program);
  if (trees.includes(undefined)) return undefined;
  const rest = textOf(text, subtract({ start: 0, end: text.length }, scripts)).replace(/\s+|,(?=\s*[)\]}])/g, '');
  return JSON.stringify([rest, trees], (key, value: unknown) => {
    if (key === 'children') return shownChildren(value as Node[]);
    return UNIMPORTANT.test(key) ? undefined : value;
  });
}

/** The children of a JSX element, with all that shows between two others as one text. */
function shownChildren(children: readonly Node[]): (Node | string)[] {
  const result: (Node | string)[] = [];
  let text = '';
  for (const child of children) {
    if (child.type === 'JSXText') {
      text += shown(child.value);
    } else if (child.type !== 'JSXExpressionContainer' || child.expression.type !== 'JSXEmptyExpression') {
      result.push(text, child);
      text = '';
    }
  }
  return [...result, text];
}
