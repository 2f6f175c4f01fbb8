import type { Context } from '../../compiler/3-plan/types';
import { environmentSymbols } from '../../compiler/core/environment';
import type { Settings } from '../../compiler/core/options';
import { contextFor } from '../../project/config/context';
import type { Configuration } from '../../tools/check/explore';
import type { Call } from './arguments';
import { type Input, isCovered } from './inputs';
import type { Setup } from './setup';

/** The setups of the builds that a command is to look at, by name. Without `builds`, the one setup there is. */
export function buildsOf(call: Call, setup: Setup): Map<string, Setup> {
  const names = call.build === undefined ? Object.keys(setup.project.config?.options.builds ?? {}) : [call.build];
  return new Map(names.map((name) => [name, setup.forBuild(name)]));
}

/** Builds that can share one parse of each file. */
export interface Group {
  context: Context;
  configurations: Configuration[] | undefined;
  /** Whether any of them takes a file. */
  takes(input: Input): boolean;
}

export function groupsOf(call: Call, setup: Setup): Group[] {
  const { project, context } = setup;
  const builds = [...buildsOf(call, setup).values()];
  const given = project.options.configurations?.map((symbols) => ({ symbols }));
  if (given ?? builds.length === 0)
    return [{ context, configurations: given, takes: (input) => isCovered(input, project) }];

  const groups = new Map<string, Setup[]>();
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
    const takes = (input: Input): boolean => members.some((member) => isCovered(input, member.project));
    return {
      context: contextFor({ ...all[0]!, ...configurations[0], symbols: {} }, members[0]!.project.root),
      configurations,
      takes,
    };
  });
}
