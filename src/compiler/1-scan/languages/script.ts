import type { Range } from '../../core/ranges';
import { LENIENT, parserFor, type ParseScript, type Syntax, syntaxOf, tryParse } from '../../javascript/parse';
import { walk } from '../../javascript/tree';
import type { Dialect, Language, Literal } from '../language';
import { type ScanOptions, ScriptScanner } from './script-scanner';

interface Flavour {
  jsx: boolean;
  /** JSON has no parser here: nothing in it is in doubt. */
  parse?: ParseScript;
  embedded?: boolean;
  dialect?: Dialect | undefined;
}

/** JavaScript and its kin: a fast scan where that is sure, and the parser's word where it is not. */
export function scriptLanguage({ jsx, parse, embedded = false, dialect }: Flavour): Language {
  const language: Language = {
    site: parse ? 'script' : 'json',
    dialect,
    scan(text, range, lexer, result, horizon) {
      const options: ScanOptions = { language, site: parse ? 'script' : 'json', lexer, jsx, embedded, horizon };
      let scanner = new ScriptScanner(text, range, options).scan();
      if (!scanner.sure && parse) {
        options.operands = operandsOf(text, range, parse);
        if (options.operands) scanner = new ScriptScanner(text, range, options).scan();
      }
      for (const comment of scanner.comments) result.comments.push(comment);
      const literals = (): Literal[] => literalsOf(text, range, options);
      result.scripts.push({
        start: range.start,
        end: range.end,
        tags: scanner.tags,
        sure: scanner.sure,
        literals,
        parse,
      });
    },
    forInclude(filename) {
      const syntax = parse && syntaxOf(filename);
      return syntax ? languageOfSyntax(syntax, { embedded, dialect }) : language;
    },
  };
  return language;
}

const known = new Map<string, Language>();

export function languageOfSyntax(
  syntax: Syntax,
  { embedded, dialect }: Pick<Flavour, 'embedded' | 'dialect'> = {},
): Language {
  const key = embedded || dialect ? `${syntax} ${embedded} ${dialect}` : syntax;
  if (!known.has(key))
    known.set(key, scriptLanguage({ jsx: syntax !== 'ts', parse: parserFor(syntax), embedded, dialect }));
  return known.get(key)!;
}

function operandsOf(text: string, { start, end }: Range, parse: ParseScript): Set<number> | undefined {
  const tree = tryParse(text.slice(start, end), parse, LENIENT);
  // The branches together are no program. The guesses stand, and the result is verified instead.
  if (!tree) return undefined;
  const operands = new Set<number>();
  walk(tree.program, (node) => {
    if (node.type === 'RegExpLiteral' || node.type === 'JSXElement' || node.type === 'JSXFragment')
      operands.add(start + node.start!);
  });
  return operands;
}

export function literalsOf(text: string, range: Range, options: ScanOptions): Literal[] {
  const literals: Literal[] = [];
  new ScriptScanner(text, range, { ...options, literals }).scan();
  return literals;
}
