import type { Drop } from '../core/plan/plan';

/** The visitor's way of saying that a drop cuts across nodes, so that only deleting the text can honour it. */
export class Cut {
  constructor(readonly drop: Drop) {}
}
