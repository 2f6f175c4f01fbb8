import type { Unit } from '../2-parse/unit';
import { HANDLERS } from './handlers';
import { Planner } from './planner';
import type { Context, Plan } from './types';

/** Evaluates a file's directives against the symbols. */
export function plan(unit: Unit, context: Context): Plan {
  return new Planner(unit.source, context, HANDLERS).plan(unit);
}
