import { LIMITS } from '../core/limits';
import { ConditionFault } from './parse';

/** What one step, or one slot of an array or object, counts as beside a character. */
export const SLOT = 16;
const MOST_BIGINT_BITS = 65_536;

/** The work that the conditions of one file have done. */
export interface Account {
  work: number;
}

/** Bounds the time and memory of one evaluation. */
export class Budget {
  private spent = 0;
  private sizes: Map<object, number> | undefined;

  constructor(private readonly file: Account) {}

  spend(work: number): void {
    if ((this.spent += work) > LIMITS.work.most) throw tooMuchWork(LIMITS.work.phrase);
    this.charge(work);
  }

  /** Counts work against the file alone. */
  charge(work: number): void {
    if ((this.file.work += work) > LIMITS.fileWork.most) throw tooMuchWork(LIMITS.fileWork.phrase);
  }

  /** Refuses a value of this size, best before it is built. */
  allow(size: number): void {
    if (size > LIMITS.value.most)
      throw new ConditionFault('limit', `This would build a value past ${LIMITS.value.phrase}.`);
  }

  allowBits(bits: number): void {
    if (bits > MOST_BIGINT_BITS)
      throw new ConditionFault('limit', 'This would build a number past the limit of 65,536 bits.');
  }

  /** Accounts for a value that the condition has built. */
  built<T>(value: T): T {
    if (typeof value === 'bigint') this.allowBits(bitsOf(value));
    const size = this.sizeOf(value);
    this.allow(size);
    this.spend(size);
    return value;
  }

  /** The size of a value written out, so that an array which holds another twice counts it twice. */
  sizeOf(value: unknown): number {
    if (typeof value === 'string') return value.length;
    if (typeof value === 'bigint') return bitsOf(value);
    if (typeof value !== 'object' || value === null) return 1;
    this.sizes ??= new Map();
    let size = this.sizes.get(value);
    if (size === undefined) {
      // A user's object may hold itself.
      this.sizes.set(value, 0);
      size = Object.values(value).reduce((sum: number, item) => sum + SLOT + this.sizeOf(item), 0);
      this.sizes.set(value, size);
    }
    return size;
  }
}

export function bitsOf(value: bigint): number {
  return value.toString(16).length * 4;
}

function tooMuchWork(limit: string): ConditionFault {
  return new ConditionFault(
    'limit',
    `This is past ${limit}. Compute the value in your configuration, and pass it as a symbol.`,
  );
}
