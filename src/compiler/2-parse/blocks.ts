import type { Comment } from '../1-scan/language';
import { shown, type Token } from '../1-scan/token';
import type { DiagnosticCode } from '../core/codes';
import { HashifError, type Note } from '../core/diagnostics';
import { LIMITS } from '../core/limits';
import type { Range } from '../core/ranges';
import { lineOf, type Source } from '../core/source';

/** A token at its place. The range is that of its comment or, for a tag that takes its line, of the line. */
export interface Directive extends Token, Range {
  comment: Comment;
}

export interface Branch {
  head: Directive;
  items: Item[];
  /** The directive that ends this branch: the next branch's head, or the block's end. */
  tail: Directive;
}

export interface Block {
  branches: [Branch, ...Branch[]];
}

export type Item = Directive | Block;

export function isBlock(item: Item): item is Block {
  return 'branches' in item;
}

/** All blocks, however deep, outer ones first. */
export function blocksIn(items: readonly Item[]): Block[] {
  const blocks = items.filter(isBlock);
  for (const { branches } of blocks) {
    for (const item of branches.flatMap((branch) => branch.items)) if (isBlock(item)) blocks.push(item);
  }
  return blocks;
}

/** Nests a file's directives into blocks, and refuses those that do not pair. */
export function pair(source: Source, directives: readonly Directive[], notes: Note[]): Item[] {
  const top: Item[] = [];
  const open: Block[] = [];
  let lastClosed: Directive | undefined;
  let lastMiss: Directive | undefined;
  const line = (directive: Directive): number => lineOf(source, directive.start);
  const fail = (code: DiagnosticCode, message: string, at: Directive): never => {
    throw new HashifError(code, message, { source, offset: at.start });
  };

  for (const directive of directives) {
    const { role, kind } = directive.spelling;
    const block = open.at(-1);
    const branch = block?.branches.at(-1);
    if (kind === 'malformed') fail('unsupported', directive.argument, directive);
    const { cause } = directive.spelling;
    if (cause !== undefined) {
      const message = `\`${shown(directive)}\` is not read: ${cause}.`;
      notes.push({ severity: 'warning', code: 'skipped', message, source, offset: directive.start });
    } else if (kind === 'near-miss') {
      if (!block) continue;
      lastMiss = directive;
      const message = `\`${directive.label}\` is not a directive. Did you mean \`${directive.prefix}${directive.name}\`?`;
      notes.push({ severity: 'warning', code: 'near-miss', message, source, offset: directive.start });
    } else if (role === undefined) {
      (branch?.items ?? top).push(directive);
    } else if (role === 'open') {
      if (open.length === LIMITS.nesting.most) fail('limit', `This block is past ${LIMITS.nesting.phrase}.`, directive);
      const opened: Block = { branches: [{ head: directive, items: [], tail: directive }] };
      (branch?.items ?? top).push(opened);
      open.push(opened);
    } else if (!block || !branch) {
      const closed = lastClosed
        ? `The last block closed on line ${line(lastClosed)}.`
        : 'Add one above, or remove this.';
      fail('unpaired', `\`${directive.label}\` has no open \`${partner(directive, 'open')}\`. ${closed}`, directive);
    } else if (!belongsTo(directive, branch.head)) {
      const { head } = block.branches[0];
      const advice = `Close that with \`${partner(head, 'close')}\` first.`;
      fail(
        'unpaired',
        `\`${directive.label}\` does not belong to the \`${head.label}\` on line ${line(head)}. ${advice}`,
        directive,
      );
    } else if (role === 'close') {
      branch.tail = lastClosed = directive;
      open.pop();
    } else if (branch.head.spelling.kind === 'else') {
      const advice = `\`${branch.head.label}\` must be the last branch of its block.`;
      fail(
        'unpaired',
        `\`${directive.label}\` follows the \`${branch.head.label}\` on line ${line(branch.head)}. ${advice}`,
        directive,
      );
    } else if (
      kind === 'else' &&
      /^\W{0,2}if(?:n?def)?\b/i.test(directive.argument) &&
      !/^\/[/*]/.test(directive.argument)
    ) {
      const advice = `For a further branch write \`${directive.prefix}elif\`, with \`defined(…)\` if need be.`;
      fail(
        'bad-condition',
        `\`${shown(directive)}\` would be read as a plain \`${directive.label}\`. ${advice}`,
        directive,
      );
    } else {
      branch.tail = directive;
      block.branches.push({ head: directive, items: [], tail: directive });
    }
  }

  const head = open.at(-1)?.branches[0].head;
  if (head) {
    const suspect =
      lastMiss && lastMiss.start > head.start ? ` Is \`${lastMiss.label}\` on line ${line(lastMiss)} misspelt?` : '';
    fail('unclosed', `\`${head.label}\` is never closed. Add \`${partner(head, 'close')}\`.${suspect}`, head);
  }
  return top;
}

function belongsTo(directive: Directive, head: Directive): boolean {
  const { family, partners, role } = directive.spelling;
  if (partners?.close !== head.spelling.partners?.close) return false;
  // One brace closes a loop as well as a conditional.
  if (partners && role === 'close') return true;
  return family === head.spelling.family && (family !== 'tag' || directive.name === head.name);
}

function partner({ spelling, prefix, name }: Directive, role: 'open' | 'close'): string {
  if (spelling.partners) return spelling.partners[role];
  if (spelling.family === 'tag') return role === 'open' ? `[${name}]` : `[/${name}]`;
  return `${prefix}${role === 'open' ? '' : 'end'}${spelling.family}`;
}
