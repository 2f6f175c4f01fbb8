import type { File } from '@babel/types';
import { lazy } from '../core/lazy';
import { covering, type Range, rangeAt, subtract, textOf, union } from '../core/ranges';
import type { Use } from '../javascript/scopes';
import { type Placed, walk } from '../javascript/tree';
import { wordsIn } from '../javascript/words';
import type { BuiltScript } from './built-script';

// An import can be used without being named in its script: by JSX, by a JSDoc comment, or by a component's template.

/** The names that JSX is commonly compiled to calls of. Which one it is depends on settings that we do not see. */
const JSX_FACTORIES = /^(?:React|[Pp]react|Inferno|Vue|Nerv|Taro|JSX|Fragment|createElement|jsx|h|m)$/;
/** A comment that chooses the factory: `@jsx dom` or `@jsxFrag Lib.Fragment`. */
const JSX_PRAGMA = /@jsx(?:Frag)?\s+(?<name>[\p{ID_Continue}$]+)/gu;
/** A line of JSDoc from its first tag or brace on, as in `@param {Chart} chart` or `{@link Chart}`. */
const JSDOC_TYPES = /[@{].*|^.*\}/gm;
const DASHED_WORD = /[\p{ID_Continue}$]+(?:-[\p{ID_Continue}$]+)+/gu;

/** Tells whether a file may use a name of its top level, outside the drops. In doubt it says yes. */
export function usageOf(
  scripts: readonly BuiltScript[],
  text: string,
  drops: readonly Range[],
): (name: string) => boolean {
  const named = new Set(scripts.flatMap(({ names, removed }) => names.outermost(removed).map(({ name }) => name)));
  const implied = scripts.map(({ tree, removed }) => impliedUsageOf(tree, removed));
  const inMarkup = lazy(() => {
    const holes = union([...drops, ...scripts.map(({ script }) => script)]);
    const markup = textOf(text, subtract({ start: 0, end: text.length }, holes), ' ');
    return new Set([...wordsIn(markup), ...(markup.match(DASHED_WORD) ?? [])].map(folded));
  });
  // Svelte reads the store `count` as `$count`.
  return (name) =>
    named.has(name) || named.has(`$${name}`) || implied.some((uses) => uses(name)) || inMarkup().has(folded(name));
}

/** Tells whether the JSX or the comments of a tree may use a name, outside the `removed` ranges. */
export function impliedUsageOf({ program, comments }: File, removed: readonly Range[] = []): (name: string) => boolean {
  const isInComment = (name: string): boolean =>
    (comments ?? []).some(
      ({ start, value }) => value.includes(name) && !rangeAt(removed, start!) && namesInComment(value).includes(name),
    );
  const hasJsx = lazy(() => {
    let found = false;
    walk(program, (node) => {
      if (found || covering(removed, node as Placed)) return false;
      found = node.type === 'JSXElement' || node.type === 'JSXFragment';
      return true;
    });
    return found;
  });
  return (name) => isInComment(name) || (JSX_FACTORIES.test(name) && hasJsx());
}

function namesInComment(body: string): string[] {
  const factories = Array.from(body.matchAll(JSX_PRAGMA), ({ groups }) => groups!.name!);
  const types = body.startsWith('*') ? (body.match(JSDOC_TYPES) ?? []) : [];
  return [...factories, ...wordsIn(types.join(' '))];
}

/** One form for the ways in which a template may write a name: `ProChart` as `pro-chart`, and `store` as `$store`. */
function folded(name: string): string {
  return name.replace(/^\$|-/g, '').toLowerCase();
}

/** The tag of a component: `<Chart` or `<pro-chart`, but not `<button`. */
const COMPONENT_TAG = /<(?<name>[A-Z][\w$]*(?:-[\w$]+)*|[a-z][\w$]*(?:-[\w$]+)+)/g;
/** Vue's `v-focus`, which is imported as `vFocus`. */
const VUE_DIRECTIVE = /\s(?<name>v(?:-\w+)+)/g;
/** Svelte's `use:tooltip` or `transition:fade`. */
const SVELTE_DIRECTIVE = /\s(?:use|transition|in|out|animate):(?<name>[\w$]+)/g;
/** Code in braces, or in an attribute of Vue such as `:data="rows"`. */
const EXPRESSION = /\{[^{}]*\}|(?<=\s(?:[:@]|v-)[\w.:-]*=")[^"]*/g;
const STRING = /'[^']*'|"[^"]*"/g;
/** A name in an expression that is neither a property, nor the key of one, nor the type behind an `as`. */
const VARIABLE = /(?<![\w$]|[^.]\.|\bas\s+)\$?(?<name>[A-Za-z_][\w$]*)(?![\w$:])/g;

/** The names that a range of a component's template surely uses. Its prose does not count. */
export function usesInTemplate(text: string, { start, end }: Range): Use[] {
  const markup = text.slice(start, end);
  const uses: Use[] = [];
  for (const pattern of [COMPONENT_TAG, VUE_DIRECTIVE, SVELTE_DIRECTIVE]) {
    for (const { groups, index } of markup.matchAll(pattern))
      for (const name of spellingsOf(groups!.name!)) uses.push({ name, offset: start + index + 1 });
  }
  for (const { 0: expression, index } of markup.matchAll(EXPRESSION)) {
    const code = expression.replace(STRING, ({ length }) => ' '.repeat(length));
    for (const variable of code.matchAll(VARIABLE))
      uses.push({ name: variable.groups!.name!, offset: start + index + variable.index });
  }
  return uses;
}

/** `pro-chart` may be imported as `proChart` or as `ProChart`. */
function spellingsOf(written: string): string[] {
  const camel = written.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
  return camel === written ? [written] : [camel, camel[0]!.toUpperCase() + camel.slice(1)];
}
