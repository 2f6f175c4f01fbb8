import { type Range, subtract, touches } from '../../core/ranges';
import { matchEnd } from '../../core/search';
import { parseFragment } from '../../javascript/parse';
import { directivesInBraces } from '../jsx-container';
import type { Comment, JsxTag, Language, Literal, Recognizer, Scan, Site } from '../language';
import { directivesInQuotes } from '../quoted';
import { isDirective } from '../token';
import { type ScanOptions, ScriptScanner } from './script-scanner';

const SVELTE_BLOCK = /\s*(?:[#:@]\w+(?: if\b)?|\/\w+)/y;
const DEEPEST = 100;

/** Reads the JavaScript expressions that stand in markup, with the script scanner. */
export class Expressions {
  /** A brace was never closed, so the text is not what its name says, and no later one is followed. */
  private isLost = false;
  private depth = 0;

  constructor(
    private readonly text: string,
    private readonly site: Site,
    private readonly language: Language,
    private readonly lexer: Recognizer,
    private readonly result: Scan,
  ) {}

  /** An expression that the markup around it delimits and decodes: a handler, a binding, `{{ }}`. */
  escaped(range: Range): void {
    const { text, site, language, lexer, result } = this;
    const content = text.slice(range.start, range.end);
    if (!/\/[/*]|<!--/.test(content)) return;
    if (/&(?:quot|apos|#\w+);/.test(content)) return this.withEntities(range);
    const literals: Literal[] = [];
    const { comments } = new ScriptScanner(text, range, {
      site,
      language,
      lexer,
      jsx: false,
      embedded: true,
      literals,
    }).scan();
    for (const comment of comments) {
      if (comment.quoting && comment.site !== 'template') comment.quoting = 'handler-string';
      else if (lexer.tokenOf(text, comment)?.spelling.quoted) comment.quoting = 'handler';
      else if (!comment.quoting) comment.site = 'script';
      result.comments.push(comment);
    }
    this.add([range], comments, literals, []);
  }

  /** An expression that ends at the brace which matches the one at `start`. Returns the offset after that. */
  inBraces(start: number, holds: 'blocks' | 'markup' | 'jsx', markup?: (start: number) => number): number {
    const { text, language, lexer, result } = this;
    const directives = directivesInBraces(text, start, language, lexer);
    for (const comment of directives ?? []) result.comments.push(comment);
    if (directives) return directives.at(-1)!.end;
    if (this.isLost || this.depth === DEEPEST) return start + 1;

    const lists = [result.comments, result.scripts, result.literals];
    const lengths = lists.map(({ length }) => length);
    const from = holds === 'blocks' ? matchEnd(SVELTE_BLOCK, text, start + 1) : start + 1;
    const literals: Literal[] = [];
    const elements: Range[] = [];
    const options: ScanOptions = {
      ...{
        site: 'script',
        language,
        lexer,
        literals,
        braced: true,
        jsx: holds === 'jsx',
        embedded: holds === 'markup',
      },
      markup: markup && ((at) => elements[elements.push({ start: at, end: markup(at) }) - 1]!.end),
    };
    this.depth++;
    const scanner = new ScriptScanner(text, { start: from, end: text.length }, options).scan();
    this.depth--;
    if (!scanner.isClosed) {
      lists.forEach((list, index) => (list.length = lengths[index]!));
      this.isLost = true;
      return start + 1;
    }
    for (const comment of scanner.comments) result.comments.push(comment);
    this.add(subtract({ start: from, end: scanner.index - 1 }, elements), scanner.comments, literals, scanner.tags);
    return scanner.index;
  }

  /** Lists the parts of an expression that have directives as scripts, so that they get the repairs of scripts. */
  private add(parts: Range[], comments: Comment[], literals: Literal[], tags: JsxTag[]): void {
    for (const literal of literals) this.result.literals.push(literal);
    const directives = comments.filter((comment) => isDirective(comment.token) && !comment.quoting);
    for (const { start, end } of parts.filter((part) => touches(directives, part)))
      this.result.scripts.push({
        start,
        end,
        tags,
        sure: true,
        fragment: true,
        literals: () => literals,
        parse: parseFragment,
      });
  }

  /** Where quotes are written as entities the scanner would miss strings, so only values are looked for. */
  private withEntities(range: Range): void {
    const { text, result } = this;
    let open = '';
    let cursor = range.start;
    result.literals.push({ ...range, kind: 'string' });
    for (const comment of directivesInQuotes(text, range, 'handler', this.site, this.language, this.lexer)) {
      for (const [token] of text
        .slice(cursor, comment.start)
        .matchAll(/\\.|['"`]|&(?:quot|apos|#39|#34|#x27|#x22);/g)) {
        if (token === open) open = '';
        else if (!open && !token.startsWith('\\')) open = token;
      }
      if (open) comment.quoting = 'handler-string';
      cursor = comment.end;
      result.comments.push(comment);
    }
  }
}
