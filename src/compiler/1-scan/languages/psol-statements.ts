import { LIMITS } from '../../core/limits';
import { isBreak, isSpace } from '../../core/lines';
import { closingQuote, matchAt, matchEnd } from '../../core/search';
import { PSOL_PREFIX, SPELLINGS } from '../spellings';
import type { Spelling, Token } from '../token';

/** A directive in a tag. It reaches from `at` to the next one. */
export interface Part {
  at: number;
  token: Token;
}

const partners = { open: '{{ if (…) { }}', close: '{{ } }}' };
const spelt = (name: string): Spelling => ({ ...SPELLINGS.get(name)!, partners });

const NAME = String.raw`[\p{ID_Start}_$][\p{ID_Continue}$]*`;
const sticky = (pattern: string): RegExp => new RegExp(pattern, 'uy');

const GAP = /(?:[\s;]+|\/\/.*|\/\*[^]*?\*\/)*/y;
const ELSE = /\}\s*else\b\s*(?:(if)\s*(?=\()|\{)/y;
const HEAD = /(if|for)\s*(?=\()/y;
const BRACE = /\s*\{/y;
const CALL = /(?:this\.)?(ignore|abort|test|get|parasol(?:\.\w+)+)\s*(?=\()/y;
const ASSIGNMENT = sticky(
  String.raw`(?:(?:var|let|const)\s+|,\s*)?(${NAME})\s*(?:(\+\+|--)|(\*\*|[-+*/%]|&&|\|\||\?\?)?=(?![=>]))`,
);
const FOR_OF = new RegExp(String.raw`^\s*(?:(?:var|let|const)\s+)?(${NAME})\s+of\b(.+)$`, 'su');
const COUNTED = new RegExp(
  String.raw`^\s*(?:(?:var|let)\s+)?(${NAME})\s*=([^;]+);\s*\1\s*([<>])(=?)([^;&|?<>=]+);\s*(?:\1\s*(\+\+|--)|(\+\+|--)\s*\1|\1\s*([-+])=\s*([1-9]\d*))\s*$`,
  'u',
);
const IMPORT = /^\s*(?:this\.)?(?:get|import)\s*(\(.*\))\s*$/s;

const WHAT_IS_READ =
  'hashif reads `if`, `else`, a counted `for`, `for…of`, assignments, `ignore()` and `abort()`. Write it with those, or compute the value in `symbols`.';

/** Spells the statements of a file's tags as directives. Their expressions are left to the conditions' interpreter. */
export class PsolReader {
  /** For each open block, the name that it counts with, if it is a loop. */
  private readonly open: (string | undefined)[] = [];
  private body = '';
  private index = 0;
  private parts: Part[] = [];

  /** Gives at least one part, and the first starts with the tag. */
  read(tag: string): Part[] {
    this.body = tag.slice(0, -2);
    this.parts = [];
    const marker = tag[2];
    if (!tag.endsWith('}}')) {
      this.add(0, { kind: 'malformed' }, '', 'This `{{` is never closed. Add `}}`.');
    } else if (marker === '=' || marker === '-') {
      const expression = this.body.slice(3).trim().replace(/;$/, '');
      const url = IMPORT.exec(expression)?.[1];
      this.add(0, { kind: 'exec' }, marker, url ? `'import "' + ${url} + '";'` : expression);
    } else {
      for (this.index = 2; (this.index = matchEnd(GAP, this.body, this.index)) < this.body.length;) {
        const start = this.index;
        if (this.statement()) continue;
        const written = /.{0,60}/.exec(this.body.slice(start))![0].trim();
        this.add(start, { kind: 'malformed' }, '', `\`${written}\` is not understood in a template. ${WHAT_IS_READ}`);
        break;
      }
    }
    if (this.parts.length === 0) this.add(0, { kind: 'empty' }, '', '');
    this.parts[0]!.at = 0;
    return this.parts;
  }

  private statement(): boolean {
    const at = this.index;
    let match;
    if ((match = this.take(ELSE))) {
      if (!match[1]) return this.add(at, spelt('else'), 'else', '');
      const condition = this.parenthesised();
      return condition !== undefined && this.take(BRACE) !== null && this.add(at, spelt('elif'), 'else if', condition);
    }
    if (this.take(/\}/y)) return this.close(at);
    if ((match = this.take(HEAD))) {
      const head = this.parenthesised();
      const loop = match[1] === 'for' ? loopOf(head ?? '') : undefined;
      if (head === undefined || (match[1] === 'for' && !loop) || this.open.length > LIMITS.nesting.most) return false;
      this.open.push(loop?.name);
      this.add(at, spelt(match[1]!), match[1]!, loop ? `${loop.name} of ${loop.list}` : head);
      if (this.take(BRACE)) return true;
      // Without braces, the block is the one statement that follows.
      const depth = this.open.length;
      this.take(GAP);
      return this.statement() && this.open.length === depth && this.close(this.index);
    }
    if ((match = this.take(CALL))) {
      const [name, values] = [match[1]!, this.parenthesised()];
      if (values === undefined) return false;
      if (name === 'ignore') return /^(?:this)?$/.test(values) && this.add(at, { kind: 'ignore' }, name, '');
      if (name === 'abort') return this.add(at, { kind: 'error' }, name, values);
      return this.add(
        at,
        { kind: 'warning' },
        name,
        `\`${name}()\` is dropped, and was not run. hashif only builds the contract.`,
      );
    }
    if (!(match = this.take(ASSIGNMENT)) || this.open.includes(match[1])) return false;
    const [, name, step, operator = step?.[0]] = match;
    const value = step ? '1' : this.body.slice(this.index, (this.index = expressionEnd(this.body, this.index))).trim();
    return (
      value !== '' &&
      this.add(at, { kind: 'define' }, '=', `${name} = ${operator ? `${name} ${operator} (${value}\n)` : value}`)
    );
  }

  private close(at: number): true {
    this.open.pop();
    return this.add(at, spelt('endif'), '}', '');
  }

  private take(pattern: RegExp): RegExpExecArray | null {
    const match = matchAt(pattern, this.body, this.index);
    this.index += match?.[0].length ?? 0;
    return match;
  }

  /** The text in the parentheses that start here. */
  private parenthesised(): string | undefined {
    const start = this.index + 1;
    const end = expressionEnd(this.body, start, { isEnclosed: true });
    this.index = end + 1;
    return this.body[end] === ')' ? this.body.slice(start, end).trim() : undefined;
  }

  private add(at: number, spelling: Spelling, name: string, argument: string): true {
    const token = { spelling, prefix: PSOL_PREFIX, name, label: `{{ ${name} }}`, argument };
    this.parts.push({ at: Math.max(at, (this.parts.at(-1)?.at ?? -1) + 1), token });
    return true;
  }
}

/** The list that a loop's head runs through. */
function loopOf(head: string): { name: string; list: string } | undefined {
  const [, item, list] = FOR_OF.exec(head) ?? [];
  if (item) return { name: item, list: list!.trim() };
  const [, name, from, side, isInclusive, to, after, before, sign, step = '1'] = COUNTED.exec(head) ?? [];
  if (!name || (after ?? before ?? sign)![0] !== (side === '<' ? '+' : '-')) return undefined;
  const [first, bound] = side === '<' ? [from, `(${to})`] : [`-(${from})`, `-(${to})`];
  const steps = `range(${first}, ${isInclusive ? `Math.floor(${bound}) + 1` : bound})`;
  const taken = step === '1' ? steps : `${steps}.filter((_, index) => index % ${step} === 0)`;
  return { name, list: side === '<' ? taken : `${taken}.map((each) => 0 - each)` };
}

const SKIPPED = /\/\/.*|\/\*[^]*?(?:\*\/|$)/y;

/** Where an expression ends: at a bracket that it did not open or, unless it is enclosed, with its statement. */
function expressionEnd(text: string, start: number, { isEnclosed = false } = {}): number {
  let depth = 0;
  let last = '=';
  for (let index = start; index < text.length; index++) {
    const character = text[index]!;
    if (character === '/' && matchEnd(SKIPPED, text, index) > index) {
      index = matchEnd(SKIPPED, text, index) - 1;
      continue;
    }
    if (`'"\``.includes(character)) index = closingQuote(text, index, character === '`' ? 'text' : 'line');
    else if ('([{'.includes(character)) depth++;
    else if (')]}'.includes(character) && depth-- === 0) return index;
    if (depth === 0 && !isEnclosed) {
      if (',;'.includes(character)) return index;
      const isComplete = isBreak(text.charCodeAt(index)) && !/[-+*/%&|=<>!?:.]/.test(last);
      if (isComplete && !/[-+*/%&|=<>?:.([]/.test(text[matchEnd(GAP, text, index)] ?? '')) return index;
    }
    if (!isSpace(text.charCodeAt(index))) last = character;
  }
  return text.length;
}
