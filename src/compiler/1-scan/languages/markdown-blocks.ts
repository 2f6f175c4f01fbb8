import { skipBlanks, splitLines } from '../../core/lines';
import type { Range } from '../../core/ranges';
import { matchEnd } from '../../core/search';
import { lastVisible } from '../../javascript/lookbehind';

/** Lines that belong together: a paragraph or heading, code, HTML, or the imports and exports of MDX. */
export interface MarkdownBlock extends Range {
  kind: 'text' | 'code' | 'html' | 'module';
}

/** A block that later lines may join, with the pattern of the line that ends it. */
interface Open extends MarkdownBlock {
  last?: RegExp;
}

const RULE = /^ {0,3}([-*_])(?: *\1){2,} *$/;
const LIST_ITEM = /^( *)([-+*]|\d{1,9}[.)])( +|$)/;
const BLOCK_TAG =
  /^<\/?(?:address|article|aside|blockquote|body|center|d[dlt]|details|dialog|div|fieldset|fig\w+|footer|form|h[1-6r]|head|header|html|iframe|li|link|main|nav|ol|p|section|summary|t(?:able|body|foot|head|itle|[dhr])|ul)(?:[\s>]|\/>|$)/i;
const DEEPEST = 100;

export const OPENING_TAG =
  /<[a-z][\w.:-]*(?:\s+(?:[^\s"'<>/=]+(?:\s*=\s*(?:"[^"]*"|'[^']*'|[^\s"'=<>`]+))?|<!--.*?-->)){0,100}\s*\/?>/iy;

/** Parts Markdown into its blocks as CommonMark does. MDX has neither indented code nor blocks of HTML. */
export function markdownBlocks(text: string, range: Range, flavour: 'markdown' | 'mdx'): MarkdownBlock[] {
  const blocks: Open[] = [];
  /** The open quotes, as 0, and list items, as the width of their markers. */
  let containers: number[] = [];
  let open: Open | undefined;
  const isIndented = (line: string): boolean => flavour === 'markdown' && line.startsWith('    ');

  for (const { start, end } of splitLines(text, range)) {
    let line = withoutTabs(text.slice(start, end));
    const inside: number[] = [];
    for (const width of containers) {
      const marker =
        width === 0 ? /^ {0,3}> ?/.exec(line)?.[0].length : line.slice(0, width).trim() ? undefined : width;
      if (marker === undefined) break;
      line = line.slice(marker);
      inside.push(width);
    }
    const continues = inside.length === containers.length;
    if (open?.last && continues) {
      open.end = end;
      if (open.last.test(line)) open = undefined;
      continue;
    }

    let inParagraph = open?.kind === 'text';
    while (inside.length < DEEPEST && !isIndented(line) && !RULE.test(line)) {
      const quote = /^ *> ?/.exec(line)?.[0];
      const [item, indent, marker, gap] = LIST_ITEM.exec(line) ?? [];
      const isEmpty = item === line;
      if (
        quote === undefined &&
        (item === undefined || (inParagraph && continues && (isEmpty || !/^(?:\D|1\D)$/.test(marker!))))
      )
        break;
      const width = quote?.length ?? indent!.length + marker!.length + (isEmpty || gap!.length > 4 ? 1 : gap!.length);
      inside.push(quote ? 0 : width);
      line = line.slice(width);
      inParagraph = false;
    }

    const content = line.trim();
    const begun = isIndented(line) ? undefined : blockBegunBy(content, flavour, inParagraph);
    // A heading or a rule has its line to itself. So, in MDX, has a line of tags or expressions.
    const endsParagraph =
      (flavour === 'mdx' &&
        !begun &&
        /[>}]$/.test(content) &&
        [start, inParagraph ? open!.start : start].some((at) => '<{'.includes(text[skipBlanks(text, at)]!))) ||
      (!isIndented(line) &&
        (/^#{1,6}(?: |$)/.test(content) ||
          RULE.test(line) ||
          (inParagraph && continues && /^(?:=+|-+)$/.test(content))));
    if (content && inParagraph && !begun && !endsParagraph) {
      open!.end = end;
      continue;
    }
    containers = inside;
    open = undefined;
    if (!content) continue;
    // HTML is often indented after a blank line, by those who do not mean it as code.
    const indented = blocks.at(-1)?.kind === 'html' && text[lastVisible(text, start)] === '>' ? 'html' : 'code';
    const isModule = flavour === 'mdx' && inside.length === 0 && /^(?:import|export)\b/.test(line);
    const block: Open = {
      start,
      end,
      kind: isIndented(line) ? indented : 'text',
      ...(isModule ? { kind: 'module', last: /^ *$/ } : begun),
    };
    blocks.push(block);
    if (!isIndented(line) && !endsParagraph && !(block.kind === 'html' && block.last!.test(content))) open = block;
  }
  return blocks;
}

function blockBegunBy(line: string, flavour: string, inParagraph: boolean): Pick<Open, 'kind' | 'last'> | undefined {
  const fence = /^(?:`{3,}(?![^]*`)|~{3,})/.exec(line)?.[0];
  if (fence)
    return { kind: 'code', last: new RegExp(`^ ${flavour === 'mdx' ? '*' : '{0,3}'}${fence[0]}{${fence.length},} *$`) };
  if (line.startsWith('<!--')) return { kind: 'html', last: /-->/ };
  if (flavour === 'mdx' || !line.startsWith('<')) return undefined;
  if (/^<(?:script|pre|style|textarea)(?:[\s>]|$)/i.test(line))
    return { kind: 'html', last: /<\/(?:script|pre|style|textarea)>/i };
  const isLoneTag =
    !inParagraph && (matchEnd(OPENING_TAG, line, 0) === line.length || /^<\/[a-z][\w-]*\s*>$/i.test(line));
  return isLoneTag || BLOCK_TAG.test(line) ? { kind: 'html', last: /^ *$/ } : undefined;
}

function withoutTabs(line: string): string {
  let added = 0;
  return line.replace(/\t/g, (_, index: number) => {
    const width = 4 - ((index + added) % 4);
    added += width - 1;
    return ' '.repeat(width);
  });
}
