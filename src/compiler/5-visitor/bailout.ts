import type { Drop } from '../3-plan/types';

/** The visitor's way of saying that a drop cuts across nodes, so that only deleting the text can honour it. */
export class Bailout {
  constructor(readonly drop: Drop) {}
}
