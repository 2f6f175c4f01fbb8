import { assertLanguages } from '../../1-scan/languages';
import { Lexer } from '../../1-scan/lexer';
import type { Context } from '../../3-plan/types';
import { isRecord, type Settings, type Validator } from '../../core/options';
import { includesUnder } from './includes';

export const OUTPUT: Validator = [
  '"strip", "blank" or "toggle"',
  (value) => value === 'strip' || value === 'blank' || value === 'toggle',
];

export const CONFIGURATIONS: Validator = [
  'a list of one or more objects of symbols',
  (value) => Array.isArray(value) && value.length > 0 && value.every(isRecord),
];

/** What the core needs to plan files that lie under `root`. The tag to `pick` needs no entry in `tags`. */
export function contextFor(settings: Settings, root: string, pick?: string): Context {
  assertLanguages(settings);
  if (pick !== undefined) settings = { ...settings, tags: new Map([...settings.tags, [pick, true]]) };
  return { settings, lexer: new Lexer(settings), load: includesUnder(root), pick };
}
