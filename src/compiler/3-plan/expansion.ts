import type { Directive } from '../2-parse/blocks';
import { HashifError } from '../core/diagnostics';
import { LIMITS } from '../core/limits';
import { inOrder, type Range } from '../core/ranges';
import { oneOf } from '../core/search';
import type { Source } from '../core/source';
import { Splicer } from '../core/splicer';
import type { Drop, Plan } from './types';

/** Writes the expanded text from left to right, and notes which parts of it are dropped. */
export class Expansion {
  /** The `$NAME`s that the enclosing `foreach` loops replace in the text. */
  readonly placeholders = new Map<string, string>();
  private readonly out: Splicer;
  /** The files being read, outermost first. */
  private readonly files: { source: Source; cursor: number }[] = [];
  private drops: Drop[] = [];
  private generated = 0;

  constructor(main: Source) {
    this.out = new Splicer(main);
  }

  get length(): number {
    return this.out.length;
  }

  get source(): Source {
    return this.files.at(-1)!.source;
  }

  filenames(): string[] {
    return this.files.map(({ source }) => source.filename);
  }

  /** Reads from another file for the time of `action`, and then keeps the rest of it. */
  within(source: Source, action: () => void): void {
    this.files.push({ source, cursor: 0 });
    action();
    this.keep(source.text.length);
    this.files.pop();
  }

  keep(end: number): void {
    const file = this.files.at(-1)!;
    const { source, cursor } = file;
    if (this.placeholders.size > 0) {
      for (const { 0: name, index } of source.text.slice(cursor, end).matchAll(this.pattern())) {
        const value = this.placeholders.get(name)!;
        this.charge(value.length, this.drops.at(-1)!.directive);
        this.copy(cursor + index);
        this.write(value, cursor + index);
        file.cursor += name.length;
      }
    }
    this.copy(end);
  }

  drop(kind: Drop['kind'], end: number, directive: Directive, tail?: Directive): Drop {
    const start = this.length;
    this.copy(end);
    const drop: Drop = { start, end: this.length, kind, directive, tail, winner: undefined };
    if (drop.end > start) this.drops.push(drop);
    return drop;
  }

  /** Drops a range of what has been written, whatever was decided within it. */
  dropAll({ start, end }: Range, directive: Directive): void {
    const all: Drop[] = start < end ? [{ start, end, kind: 'branch', directive }] : [];
    this.drops = [...this.drops.filter((drop) => drop.end <= start || drop.start >= end), ...all].sort(inOrder);
  }

  /** Leaves a range of the file out altogether. A range behind the cursor is how a loop goes back. */
  omit({ start, end }: Range): void {
    this.keep(start);
    this.files.at(-1)!.cursor = end;
  }

  write(text: string, offset: number): void {
    this.out.write(text, this.source, offset);
  }

  /** Counts generated text against its limit. */
  charge(size: number, directive: Directive): void {
    this.allow((this.generated += size), directive);
  }

  allow(size: number, { start: offset }: Directive): void {
    if (size > LIMITS.generated.most)
      throw new HashifError('limit', `This would go past ${LIMITS.generated.phrase}.`, { source: this.source, offset });
  }

  substitute(text: string): string {
    return this.placeholders.size === 0 ? text : text.replace(this.pattern(), (name) => this.placeholders.get(name)!);
  }

  finish(): Pick<Plan, 'expanded' | 'drops'> {
    return { expanded: this.out.finish(), drops: this.drops };
  }

  private copy(end: number): void {
    const file = this.files.at(-1)!;
    this.out.copy(file.source, file.cursor, end);
    file.cursor = end;
  }

  private pattern(): RegExp {
    const names = [...this.placeholders.keys()].sort((a, b) => b.length - a.length);
    return new RegExp(oneOf(names), 'g');
  }
}
