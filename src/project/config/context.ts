import { lexerFor } from '../../compiler/1-scan/lexer';
import type { Context } from '../../compiler/3-plan/types';
import type { Settings } from '../../compiler/core/options';
import { includesUnder, type Root } from '../files/includes';

/** What the core needs to plan files that lie under `root`. The tag to `pick` needs no entry in `tags`. */
export function contextFor(settings: Settings, root: Root, pick?: string): Context {
  if (pick !== undefined) settings = { ...settings, tags: new Map([...settings.tags, [pick, true]]) };
  return { settings, lexer: lexerFor(settings), load: includesUnder(root), pick };
}
