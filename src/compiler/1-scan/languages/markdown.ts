import { pastBreak } from '../../core/lines';
import { escapeRegExp, matchAt } from '../../core/search';
import { LENIENT, parserFor, tryParse } from '../../javascript/parse';
import type { Language, Recognizer, Scan } from '../language';
import { type MarkdownBlock, markdownBlocks, OPENING_TAG } from './markdown-blocks';
import { HTML_GRAMMAR } from './markup';
import { type MarkupGrammar, markupLanguage, type MarkupScanner } from './markup-scanner';
import { TOML } from './programming';
import { languageOfSyntax } from './script';
import { YAML } from './yaml';

const FRONT_MATTER = /(---|\+\+\+)[ \t]*(?=[\r\n])/y;
const INLINE = /\\[^]|`+|<|\{|\/[/*]/g;

function markdownLanguage(grammar: MarkupGrammar, flavour: 'markdown' | 'mdx'): Language {
  return markupLanguage(grammar, (scanner, text, lexer, result) => {
    scanner.index = frontMatter(text, scanner.index, lexer, result);
    const blocks = markdownBlocks(text, { start: scanner.index, end: text.length }, flavour);
    blocks.forEach((block, index) => {
      // A comment, a script or an expression may have run on into this block.
      if (scanner.index >= block.end) return;
      const start = (scanner.index = Math.max(scanner.index, block.start));
      if (block.kind === 'code') result.literals.push({ start, end: block.end, kind: 'code block' });
      if (block.kind === 'html') scanner.scanTo(block.end);
      if (block.kind === 'module') {
        scanner.index = moduleEnd(text, start, blocks.slice(index, index + 50));
        languageOfSyntax('js').scan(text, { start, end: scanner.index }, lexer, result);
      }
      if (block.kind === 'text' || block.kind === 'module') inline(scanner, text.slice(0, block.end), flavour, result);
    });
  });
}

/** Returns the offset after it. */
function frontMatter(text: string, start: number, lexer: Recognizer, result: Scan): number {
  const opener = matchAt(FRONT_MATTER, text, start);
  const from = opener && pastBreak(text, start + opener[0].length);
  const closer = from && matchAt(new RegExp(`^${escapeRegExp(opener[1]!)}[ \\t]*$`, 'gm'), text, from);
  if (!closer) return start;
  (opener[1] === '---' ? YAML : TOML).scan(text, { start: from, end: closer.index }, lexer, result);
  return closer.index + closer[0].length;
}

/** Imports and exports end at the first blank line before which they parse, or at a comment in braces. */
function moduleEnd(text: string, start: number, blocks: readonly MarkdownBlock[]): number {
  const before = (end: number): number => matchAt(/^\{\/\*|$(?![^])/gm, text.slice(0, end), start)!.index;
  const whole = blocks.find(({ end }) => tryParse(text.slice(start, before(end)), parserFor('js'), LENIENT));
  return before((whole ?? blocks[0]!).end);
}

/** Code spans and escapes show comments; they do not hold them. `text` ends with the paragraph. */
function inline(scanner: MarkupScanner, text: string, flavour: string, { literals }: Scan): void {
  const unclosed = new Set<string>();
  const closerOf = (opener: string, pattern: string): RegExpExecArray | null => {
    const closer = unclosed.has(opener) ? null : matchAt(new RegExp(pattern, 'g'), text, scanner.index);
    if (!closer) unclosed.add(opener);
    return closer;
  };
  for (let match; (match = matchAt(INLINE, text, scanner.index));) {
    const { 0: token, index: start } = match;
    scanner.index = start + token.length;
    if (token.startsWith('`')) {
      const closer = closerOf(token, `(?<!\`)${token}(?!\`)`);
      if (closer) literals.push({ start, end: (scanner.index = closer.index + token.length), kind: 'code block' });
    } else if (text.startsWith('<!--', start)) {
      if (closerOf('<!--', '-->')) scanner.scanAt(start);
    } else if (
      !token.startsWith('\\') &&
      (flavour === 'mdx' || /^<[!/]/.test(text.slice(start, start + 2)) || matchAt(OPENING_TAG, text, start))
    ) {
      scanner.scanAt(start);
    }
  }
}

export const MARKDOWN = markdownLanguage({ ...HTML_GRAMMAR, site: 'markdown' }, 'markdown');

export const MDX = markdownLanguage(
  { site: 'markdown', braces: 'single', inBraces: 'jsx', loneDirectives: true, contentOf: () => undefined },
  'mdx',
);
