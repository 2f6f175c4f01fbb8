import type { Context } from '../../compiler/3-plan/types';
import { environmentSymbols } from '../../compiler/core/environment';
import type { Settings } from '../../compiler/core/options';
import { type Build, type Builds, isCovered } from '../../project/config/build';
import { contextFor } from '../../project/config/context';
import type { Input } from '../../project/files/input';
import type { Configuration } from './explore';

/** Whether a file is part of a build, so that its faults there count. */
export type Judges = (build: Build, input: Input) => boolean;

/** Builds that can share one parse of each file. */
export interface Group {
  context: Context;
  /** Whether any of them has a file, and leaves it to us. */
  takes(input: Input): boolean;
  /** Those of them that have a file. Nothing if no builds are given, and values are to come from the file. */
  configurationsFor(input: Input): Configuration[] | undefined;
}

/** Builds fall into one group if they agree on what a directive looks like. */
export function groupsOf(given: Builds, judges: Judges): Group[] {
  const { chosen, named: builds } = given;
  if (chosen.project.options.configurations ?? builds.length === 0) return [groupWithoutBuilds(given, judges)];

  const groups = new Map<string, Build[]>();
  for (const build of builds) {
    const { prefixes, languages, templates, uncomment, rules, markers } = build.project.options;
    const firstWithMarkers = builds.findIndex(({ project: { options } }) => options.markers === markers);
    const key = JSON.stringify([prefixes, languages, templates, uncomment, rules, firstWithMarkers]);
    groups.set(key, [...(groups.get(key) ?? []), build]);
  }
  return Array.from(groups.values(), (members) => {
    const all = members.map((member) => member.project.settings);
    // A name that only some builds configure is ordinary text in the others, so there its code stays.
    const onIn = <T>(pick: (settings: Settings) => ReadonlyMap<string, T>, own: Settings): Map<string, T | true> =>
      new Map<string, T | true>([
        ...all.flatMap((each) => Array.from(pick(each).keys(), (name) => [name, true] as const)),
        ...pick(own),
      ]);
    const configurations = all.map((own) => ({
      symbols: { ...environmentSymbols(own.env), ...own.symbols },
      directives: onIn(({ directives }) => directives, own),
      tags: onIn(({ tags }) => tags, own),
    }));
    return {
      context: contextFor({ ...all[0]!, ...configurations[0], symbols: {} }, members[0]!.project.root),
      takes: (input) => members.some((member) => isCovered(input, member.project) && judges(member, input)),
      configurationsFor: (input) => configurations.filter((_, index) => judges(members[index]!, input)),
    };
  });
}

/** The sets of symbols in `configurations` stand in for builds, if there are any. */
function groupWithoutBuilds({ chosen: { project, context }, named }: Builds, judges: Judges): Group {
  const configurationsFor = (input: Input): Configuration[] | undefined =>
    project.options.configurations?.filter((_, index) => judges(named[index]!, input)).map((symbols) => ({ symbols }));
  return {
    context,
    takes: (input) => isCovered(input, project) && configurationsFor(input)?.length !== 0,
    configurationsFor,
  };
}
