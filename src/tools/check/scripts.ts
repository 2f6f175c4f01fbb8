import type { Script } from '../../compiler/1-scan/language';
import { shown } from '../../compiler/1-scan/token';
import type { Unit } from '../../compiler/2-parse/unit';
import type { Context, Drop, Plan } from '../../compiler/3-plan/types';
import { liveScript, type TextEdits } from '../../compiler/5-text/edits';
import { AllBranches } from '../../compiler/6-verify/all-branches';
import { type BuiltScript, builtScript } from '../../compiler/6-verify/built-script';
import { capturedCode } from '../../compiler/6-verify/captured';
import { type IdleImport, idleImportsOf, wordsFor } from '../../compiler/6-verify/idle-imports';
import { type MissingName, withDeclarations } from '../../compiler/6-verify/missing-names';
import type { DiagnosticCode } from '../../compiler/core/codes';
import { type Note, noteOf } from '../../compiler/core/diagnostics';
import { groupBy } from '../../compiler/core/groups';
import { covering, rangeAt, touches } from '../../compiler/core/ranges';
import { lineOf, type Place, type Source } from '../../compiler/core/source';
import { tryParse } from '../../compiler/javascript/parse';
import type { Declaration } from '../../compiler/javascript/scopes';
import { applyToText } from '../../compiler/pipeline/text';
import { assertJson } from './json';

/** A fault of one configuration. Its message still lacks the condition that brings it on. */
export interface Fault extends Place {
  code: DiagnosticCode;
  /** What is wrong, without a full stop. */
  claim: string;
  advice?: string;
  related?: Place;
}

const WARNINGS: DiagnosticCode[] = ['skipped', 'in-literal', 'captured', 'ifdef-false'];

export function faultOf({ code, message, source, offset }: Note): Fault {
  const [, claim = message, advice] = /^(.*?)(?:\.\s+(.*)|\.?)$/s.exec(message) ?? [];
  return { code, claim, advice, source, offset };
}

/** Finds what is wrong with the scripts of a file, configuration by configuration. */
export class ScriptChecker {
  private readonly warned = new Map<string, Note>();
  /** By their starts, the scripts of the file itself. All configurations that add no text share them. */
  private readonly scripts = new Map<number, AllBranches>();
  /** What those configurations declare. A branch that does not parse by itself shows its names only where it wins. */
  private readonly declarations = new Set<readonly Declaration[]>();

  constructor(
    private readonly unit: Unit,
    private readonly context: Context,
  ) {}

  /** What the builds would warn of, each once. */
  warnings(): Note[] {
    return [...this.warned.values()];
  }

  /** Returns a function, since a name is missing only if some configuration, maybe a later one, declares it. */
  check(planned: Plan): () => Fault[] {
    try {
      const { edits, notes } = applyToText(planned, this.unit, this.context, () => planned.expanded, {
        callerParses: true,
      });
      this.warn(notes);
      assertJsonParses(edits);
      // A file without directives is not ours to judge.
      return this.unit.items.length > 0 ? this.checkScripts(edits) : () => [];
    } catch (error) {
      const fault = faultOf(noteOf(error));
      return () => [fault];
    }
  }

  private checkScripts(edits: TextEdits): () => Fault[] {
    const { expanded, drops } = edits;
    const scripts = edits.scripts.filter(({ parse, fragment }) => parse && !fragment);
    const allBranches = scripts.map((script) => this.allBranchesOf(script, expanded));
    const built = scripts.flatMap((script, index) => {
      if (!isOursToParse(script, edits)) return [];
      const one = builtScript(script, edits, allBranches[index]!);
      this.warn(
        capturedCode(script, edits, { root: one.tree.program, source: expanded }, allBranches[index]!.tree?.program),
      );
      return [one];
    });
    const faults = [
      ...built.flatMap((script) => clashes(topLevelOf(script), expanded)),
      ...idleImportsOf(built, allBranches, edits, this.unit.language).map((idle) => idleFault(idle, expanded)),
    ];

    // The scripts of a page or a component share their top level.
    const shared = new Set(built.flatMap(topLevelOf).map(({ name }) => name));
    const free = built.flatMap(({ names, removed }) => names.free(removed)).filter(({ name }) => !shared.has(name));
    const known = expanded === this.unit.source ? this.declarations : new Set<readonly Declaration[]>();
    for (const { names } of built) known.add(names.declarations);
    for (const script of free.length > 0 ? allBranches : []) known.add(script.lostDeclarations(drops));
    return () => [
      ...faults,
      ...withDeclarations(free, [...known].flat()).map((each) => undeclared(each, expanded, drops)),
    ];
  }

  private allBranchesOf(script: Script, expanded: Source): AllBranches {
    const known = expanded === this.unit.source ? this.scripts : new Map<number, AllBranches>();
    if (!known.has(script.start)) known.set(script.start, new AllBranches(script, expanded, script.parse!));
    return known.get(script.start)!;
  }

  private warn(notes: readonly Note[]): void {
    for (const note of notes.filter(({ code }) => WARNINGS.includes(code))) {
      const origin = note.source.origin(note.offset);
      this.warned.set(`${note.code} ${origin.source.filename} ${origin.offset}`, note);
    }
  }
}

function assertJsonParses(edits: TextEdits): void {
  const { scripts, drops } = edits;
  if (drops.some(({ directive }) => directive.spelling.kind === 'ignore')) return;
  for (const json of scripts.filter(({ parse }) => !parse))
    if (touches(drops, json) && !covering(drops, json)) assertJson(liveScript(json, edits), json);
}

/**
 * A page may have scripts that only a server's template engine can read, and UTS is read as TypeScript but has more
 * syntax. If those do not parse, that is not our doing.
 */
function isOursToParse(script: Script, edits: TextEdits): boolean {
  const { drops, expanded } = edits;
  const isEmbedded = script.start > 0;
  if (isEmbedded && covering(drops, script)) return false;
  const mayBeForeign = (isEmbedded && !touches(drops, script)) || /\.u(?:ts|vue)$/.test(expanded.filename);
  return !mayBeForeign || tryParse(liveScript(script, edits).text, script.parse!) !== undefined;
}

function topLevelOf({ names, removed }: BuiltScript): Declaration[] {
  return names.declarations.filter(({ scope, offset }) => !scope && !rangeAt(removed, offset));
}

function undeclared({ use, declaration }: MissingName, expanded: Source, drops: readonly Drop[]): Fault {
  const guard = rangeAt(drops, declaration.offset)?.directive;
  const advice = `It is declared on line ${lineOf(expanded, declaration.offset)}${guard ? ` under \`${shown(guard)}\`` : ''}.`;
  const related = { source: expanded, offset: declaration.offset };
  const claim = `\`${use.name}\` is not declared`;
  return { code: 'undeclared', claim, advice, source: expanded, offset: use.offset, related };
}

function idleFault(idle: IdleImport, expanded: Source): Fault {
  const { offset } = idle.imported;
  const related = { source: expanded, offset: idle.uses[0]!.offset };
  return { code: 'idle-import', ...wordsFor(idle, expanded), source: expanded, offset, related };
}

/** In TypeScript the parser lets an import share its name, since it might be a type. Babel and bundlers do not. */
function clashes(topLevel: readonly Declaration[], expanded: Source): Fault[] {
  const groups = groupBy(
    topLevel.filter(({ exclusive }) => exclusive),
    ({ name }) => name,
  );
  return [...groups.values()]
    .filter((group) => group.length > 1 && group.some(({ exclusive }) => exclusive === 'import'))
    .map((group) => {
      const { name, offset } = group.sort((a, b) => a.offset - b.offset)[1]!;
      return {
        code: 'syntax',
        claim: `Identifier '${name}' has already been declared`,
        source: expanded,
        offset,
      };
    });
}
