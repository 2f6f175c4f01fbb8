import { type Language, NO_DIRECTIVES, type Scan, scanText } from '../../compiler/1-scan/language';
import { type Range, rangeAt } from '../../compiler/core/ranges';
import { matchAt } from '../../compiler/core/search';

// Imports are found with the compiler's own scanner and a few patterns. A parser would take several times as long, and
// could not read a text whose branches do not parse together.

/** One place where a file asks for another. */
export interface Import {
  /**
   * `module` and `style` name one file. So does `address`, as in `src="a.png"`, unless it is only a link. `prefix` is the
   * fixed start of what is asked for by a template or a glob. Of a `computed` one nothing is known.
   */
  kind: 'module' | 'style' | 'address' | 'prefix' | 'computed';
  specifier: string;
  /** Where its quote opens. */
  offset: number;
  /** The exports that it names, `default` among them. They are read on demand, since few imports are asked. */
  names?(): { name: string; offset: number }[];
  /** The function that is called, such as `import` or `require.resolve`. A statement or a rule has none. */
  callee?: string;
  /** It ships nothing, as with `import type`, `export type` or the type `import('a').B`. */
  isType?: boolean;
  /** It is an `export * from`. */
  passesAllOn?: boolean;
}

const NAME = String.raw`[\p{ID_Continue}$]+`;
const STRING = String.raw`(?<quote>['"])(?<specifier>[^'"\r\n]*)\k<quote>`;
const LIST = String.raw`\{(?<list>[^{}]*)\}`;
const sticky = (pattern: string): RegExp => new RegExp(pattern, 'duy');

const KEYWORD = /(?<![\w$.])(?:import|export|require|new(?=\s+URL\b))\b/g;
/** Any of those words but an `export` that plainly starts a declaration. */
const MAY_IMPORT = /\b(?:import|require|URL|export(?!\s+(?:type\s+\w|(?!type\b)\w)))\b/;
const MAY_HAVE_COMMENT = /\//;
/** `import a, { b } from 'x'`, `import type * as c from 'x'` or `import 'x'` */
const IMPORT = sticky(
  String.raw`import\s*(?:(?:(?:type|typeof|defer|source)\b\s*(?!\s|from\b|,))?(?:(?<first>${NAME})\b\s*(?:,\s*)?)?(?:(?:\*\s*as\s+${NAME}|${LIST})\s*)?from\s*)?${STRING}`,
);
/** `export { a } from 'x'`, `export * from 'x'` or `export * as b from 'x'` */
const EXPORT = sticky(
  String.raw`export\s*(?:type\s*)?(?:(?<star>\*)(?<alias>\s*as\s+\S+)?|${LIST})\s*from\s*${STRING}`,
);
/** `import(`, `require(` or `new URL(`, with as much of the argument as is fixed text. `isWhole` if that is all of it. */
const CALL = sticky(
  String.raw`(?<callee>import(?:\.meta\.resolve)?|require(?:\.resolve)?|new\s+URL)\s*\(\s*(?:(?<quote>['"\x60])(?<specifier>(?:[^'"\x60$\r\n]|\$(?!\{))*)(?<isWhole>\k<quote>\s*[,)])?)?`,
);
/** What follows the first argument of `new URL('./worker.js', import.meta.url)`. */
const FROM_THIS_FILE = /[^()]{0,200}import\.meta\.url/y;
/** `import.meta.glob(['./a/*', './b/*']` or `require.context('./a'` */
const GLOB = sticky(
  String.raw`(?:import\.meta\.(?:glob\w*|webpackContext)|require\.context)(?:<[^(]*>)?\s*\((?<globs>(?:[\s,[]|'[^']*'|"[^"]*")*)`,
);
const FOR_TYPES = /^\w+\s+type\b\s*(?!\s|from\b|,)/;
/** In `typeof import('a')`, what stands before the call. In `import('a').B`, a member that no promise has. */
const AFTER_TYPEOF = /(?<=\btypeof\s+)/y;
const TYPE_MEMBER = /\s*\.\s*(?!(?:then|catch|finally)\b)[\w$]/y;
/** One item of a list, such as `a`, `a as b` or `type a`. The match is the name of the export. */
const ITEM = /(?<=(?:^|,)\s*(?:type\s+)?)(?!type\s+(?!as\b)[\w$])[\p{ID_Continue}$]+/gu;

/** `@import 'a', 'b'`, `@use 'a'` or `composes: a from 'b'`, up to the first quote. */
const STYLE_RULE =
  /(?:@(?:import|use|forward|require)\s*(?:\([\w\s,]+\)\s*|url\(\s*)?|\bcomposes\s*:[^;{}'"]*\bfrom\s*)(?=['"])/g;
const STYLE_PATH = sticky(String.raw`${STRING}(?<more>\s*,\s*)?`);
/** `url(a.png)`, `src="a.js"` or `href="a.css"` */
const ADDRESS = /(?:\burl\(\s*|[\s:](?:src|href|poster)=)['"]?(?<specifier>[^\s'"()<>{}]+)/dg;

/** `srcset="a.png 1x, b.png 2x"` or `image-set('a.png' 1x, 'b.png' 2x)` */
const ADDRESS_LIST = /(?<=srcset=["'])[^"'{}]+|(?<=image-set\()[^()]+/gi;
const LISTED_ADDRESS = /(?<=(?:^|,)\s*['"]?)[^\s'",]+/g;

const SITES_WITH_STYLES: Language['site'][] = ['css', 'scss', 'markup', 'component'];

/** Blanks, semicolons and comments. */
const BETWEEN_STATEMENTS = /(?:[\s;]+|\/\/.*|\/\*[^]*?\*\/)*/y;

/** The imports of a script, a stylesheet or a page. `scanOf` is for a caller that has a scan of its own. */
export function importsIn(
  text: string,
  language: Language,
  scanOf = (): Scan => scanText(text, language, NO_DIRECTIVES),
): Import[] {
  const { site } = language;
  const atTheTop = site === 'script' || site === 'jsx' ? importsAtTheTop(text) : undefined;
  if (atTheTop) return atTheTop;
  const scan = scanOf();
  const hasStyles = SITES_WITH_STYLES.includes(site);
  const scripts = scan.scripts.filter(({ parse }) => parse);
  if (!hasStyles && scripts.length === 0) return [];
  const code = withoutComments(text, scan);
  const found = scripts.flatMap((script) => inScript(code, script, () => script.literals()));
  if (!hasStyles) return found;
  return [...found, ...inStylesAndMarkup(code).filter(({ offset }) => !rangeAt(scan.scripts, offset))];
}

/** Most scripts have all their imports at the top, where no string can hold them, and need no scan. Nothing for the others. */
function importsAtTheTop(text: string): Import[] | undefined {
  const found: Import[] = [];
  let offset = 0;
  for (;;) {
    offset += matchAt(BETWEEN_STATEMENTS, text, offset)![0].length;
    const statement = statementAt(text, offset);
    if (!statement) break;
    if (MAY_HAVE_COMMENT.test(statement.groups!.list ?? '')) return undefined;
    found.push(importOf(statement));
    offset += statement[0].length;
  }
  return MAY_IMPORT.test(text.slice(offset)) ? undefined : found;
}

function withoutComments(text: string, { comments }: Scan): string {
  let code = '';
  for (const { start, end, quoting } of comments)
    if (!quoting && start >= code.length) code += text.slice(code.length, start) + ' '.repeat(end - start);
  return code + text.slice(code.length);
}

function inScript(code: string, script: Range, literalsOf: () => Range[]): Import[] {
  const found: Import[] = [];
  let literals: Range[] | undefined;
  for (const { index } of code.slice(script.start, script.end).matchAll(KEYWORD)) {
    const imports = importsAt(code, script.start + index);
    if (imports.length === 0) continue;
    literals ??= literalsOf();
    if (!rangeAt(literals, script.start + index)) found.push(...imports);
  }
  return found;
}

function statementAt(code: string, offset: number): RegExpExecArray | null {
  return matchAt(IMPORT, code, offset) ?? matchAt(EXPORT, code, offset);
}

function importOf(statement: RegExpExecArray): Import {
  const { specifier, star, alias } = statement.groups!;
  return {
    kind: 'module',
    specifier: specifier!,
    offset: startOf(statement, 'quote'),
    names: () => namesIn(statement),
    passesAllOn: star !== undefined && alias === undefined,
    isType: FOR_TYPES.test(statement[0]),
  };
}

function importsAt(code: string, offset: number): Import[] {
  const statement = statementAt(code, offset);
  if (statement) return [importOf(statement)];

  const globs = matchAt(GLOB, code, offset)?.groups!.globs!.match(/(?<=['"])[^'"\s,!][^'"]*/g);
  if (globs) return globs.map((glob) => ({ kind: 'prefix', specifier: glob.replace(/[*?{[].*/, ''), offset }));

  const call = matchAt(CALL, code, offset);
  if (!call) return [];
  const { callee, specifier, isWhole } = call.groups!;
  const end = offset + call[0].length;
  const isUrl = code.startsWith('new', offset);
  if (isUrl && !matchAt(FROM_THIS_FILE, code, end)) return [];
  if (!specifier) return [{ kind: 'computed', specifier: '', offset }];
  const quote = startOf(call, 'quote');
  if (!isWhole) return [{ kind: 'prefix', specifier, offset: quote }];
  const standsInType = Boolean(matchAt(AFTER_TYPEOF, code, offset) ?? matchAt(TYPE_MEMBER, code, end));
  return [
    {
      kind: isUrl ? 'address' : 'module',
      specifier,
      offset: quote,
      callee,
      isType: callee === 'import' && standsInType,
    },
  ];
}

function namesIn(statement: RegExpExecArray): { name: string; offset: number }[] {
  const { first, list } = statement.groups!;
  const listed = Array.from(list?.matchAll(ITEM) ?? [], (item) => ({
    name: item[0],
    offset: startOf(statement, 'list') + item.index,
  }));
  return first === undefined ? listed : [{ name: 'default', offset: startOf(statement, 'first') }, ...listed];
}

function inStylesAndMarkup(code: string): Import[] {
  const found: Import[] = [];
  for (const rule of code.matchAll(STYLE_RULE)) {
    let path = matchAt(STYLE_PATH, code, rule.index + rule[0].length);
    while (path) {
      found.push({ kind: 'style', specifier: path.groups!.specifier!, offset: path.index });
      path = path.groups!.more ? matchAt(STYLE_PATH, code, path.index + path[0].length) : null;
    }
  }
  const rules = new Set(found.map(({ offset }) => offset));
  for (const match of code.matchAll(ADDRESS)) {
    const offset = startOf(match, 'specifier') - 1;
    if (!rules.has(offset)) found.push({ kind: 'address', specifier: match.groups!.specifier!, offset });
  }
  for (const list of code.matchAll(ADDRESS_LIST))
    for (const { 0: specifier, index } of list[0].matchAll(LISTED_ADDRESS))
      found.push({ kind: 'address', specifier, offset: list.index + index - 1 });
  return found;
}

function startOf(match: RegExpExecArray, group: string): number {
  return match.indices!.groups![group]![0];
}
