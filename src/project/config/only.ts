import { existsSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import { HashifError } from '../../compiler/core/diagnostics';
import { lazy } from '../../compiler/core/lazy';
import type { Settings } from '../../compiler/core/options';
import { Source } from '../../compiler/core/source';
import { identityOf } from '../files/identity';
import { slashed } from '../files/paths';
import { anchored, isInScope, matcherOf } from './patterns';

/** One entry of the option `only`: the files that match are part of a build only where the condition holds. */
export interface OnlyRule {
  pattern: string;
  condition: string | boolean;
  /** The folder that the pattern counts from. */
  folder: string;
  matches(path: string): boolean;
}

/** For an absolute path, the rule that keeps it out of a build, if one does. */
export type AbsenceOf = (path: string) => OnlyRule | undefined;

/** Routers give folders names such as `(pro)` and `[id]`, so in `only` these characters stand for themselves. */
const PLAIN_CHARACTERS = /[()[\]!+@]/g;

/** The rules of an `only` that was written in `folder`. */
export function onlyRulesOf(only: Record<string, string | boolean> = {}, folder: string): OnlyRule[] {
  return Object.entries(only).map(([pattern, condition]) => {
    const glob = slashed(pattern).replace(/\/$/, '').replace(PLAIN_CHARACTERS, '\\$&');
    const folders = [...new Set([resolve(folder), identityOf(resolve(folder))])];
    const tests = folders.map((each) => testOf(glob, each));
    return { pattern, condition, folder: folders.at(-1)!, matches: (path) => tests.some((test) => test(path)) };
  });
}

function testOf(glob: string, folder: string): (path: string) => boolean {
  const matches = matcherOf(anchored([glob, `${glob}/**`], folder))!;
  if (!glob.startsWith('**')) return matches;
  // `**/pro` is not about the folders above the project, which may well be kept in `/home/me/pro`.
  return (path) => matches(slashed(relative(folder, path)).replace(/^(?:\.\.\/)*/, '/'));
}

/** The rules whose files a build does not have. */
export function failingRules(rules: OnlyRule[], settings: Settings): OnlyRule[] {
  if (rules.length === 0) return [];
  const { holds } = require('./only-conditions') as typeof import('./only-conditions');
  return rules.filter(({ pattern, condition }) => !holds(condition, pattern, settings));
}

/** Applies the rules to the symbols of one build. The conditions are evaluated when the first file is asked about. */
export function absenceUnder(rules: OnlyRule[], settings: Settings): AbsenceOf {
  if (rules.length === 0) return () => undefined;
  const failing = lazy(() => failingRules(rules, settings));
  // A pattern that starts with `**` is about the project's files, and not about those of installed packages.
  const ruleFor = (path: string): OnlyRule | undefined =>
    failing().find(
      ({ pattern, matches }) => matches(path) && (!pattern.startsWith('**') || isInScope(path, settings.nodeModules)),
    );
  return (path) => (failing().length === 0 ? undefined : (ruleFor(path) ?? ruleFor(identityOf(path))));
}

/**
 * Refuses a pattern that matches none of the project's files, and would if it were read as .gitignore reads it, or in any
 * letter case. Those files are surely meant, and would ship in every build.
 */
export function assertNoSlipIn(rules: OnlyRule[], files: string[]): void {
  for (const { pattern, folder, matches } of rules) {
    if (existsSync(resolve(folder, pattern)) || files.some(matches)) continue;
    const [loose] = onlyRulesOf({ [`**/${pattern.replace(/^(?:\.?\/|\*\*\/)+/, '').toLowerCase()}`]: true }, folder);
    const meant = files
      .map((path) => relative(folder, path))
      .find((path) => loose!.matches(resolve(folder, path.toLowerCase())));
    if (meant === undefined) continue;
    throw new HashifError(
      'invalid-option',
      `\`${pattern}\` in the hashif option \`only\` matches no file, though it seems meant for ${meant}. ` +
        "Write it from the configuration's folder, in the same letter case and without a `/` in front, or start it with `**/`.",
    );
  }
}

/** Stops a host that is about to use a file which the build does not have. */
export function assertPresent(path: string, { absenceOf, build }: { absenceOf: AbsenceOf; build?: string }): void {
  const rule = absenceOf(resolve(path));
  if (!rule) return;
  const message =
    `This file is not part of ${build === undefined ? 'this build' : `the build \`${build}\``}: the option \`only\` ` +
    `keeps \`${rule.pattern}\` for builds where \`${rule.condition}\` is true. ` +
    `Put \`#if ${rule.condition}\` around what imports it, or choose another build. ` +
    'If a router has found it, build with `hashif run` or, in Metro, with `babel-plugin-hashif/metro`.';
  throw new HashifError('absent-file', message, { source: new Source('', path), offset: 0 });
}
