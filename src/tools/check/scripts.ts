import { shown } from '../../compiler/1-scan/token';
import type { Unit } from '../../compiler/2-parse/unit';
import type { Context, Drop, Plan } from '../../compiler/3-plan/types';
import { liveScript } from '../../compiler/5-text/edits';
import { strip } from '../../compiler/5-text/outputs';
import { allBranchesOf } from '../../compiler/6-verify/all-branches';
import { capturedCode } from '../../compiler/6-verify/captured';
import { byName, inExpanded, lostDeclarations, unexplained, visibleTo } from '../../compiler/6-verify/declarations';
import { type IdleImport, idleImportsOf, wordsFor } from '../../compiler/6-verify/idle-imports';
import type { ParsedScript } from '../../compiler/6-verify/used-names';
import type { DiagnosticCode } from '../../compiler/core/codes';
import { type Note, noteOf } from '../../compiler/core/diagnostics';
import { covering, rangeAt, touches } from '../../compiler/core/ranges';
import { lineOf, type Place, type Source } from '../../compiler/core/source';
import { parseSource, tryParse } from '../../compiler/javascript/parse';
import { type Declaration, namesOf, type Use } from '../../compiler/javascript/scopes';
import { applyToText } from '../../compiler/pipeline/text';
import { assertJson } from './json';

/** A fault of one configuration. Its message still lacks the condition that brings it on. */
export interface Fault extends Place {
  code: DiagnosticCode;
  /** What is wrong, without a full stop. */
  claim: string;
  advice?: string;
  related?: Place;
  /** The names that it is about, if it comes and goes with the code that mentions them. */
  names?: string[];
}

const WARNINGS: DiagnosticCode[] = ['skipped', 'in-literal', 'captured', 'ifdef-false'];

export function faultOf({ code, message, source, offset }: Note): Fault {
  const [, claim = message, advice] = /^(.*?)(?:\.\s+(.*)|\.?)$/s.exec(message) ?? [];
  return { code, claim, advice, source, offset };
}

/** Finds what is wrong with the scripts of a file, configuration by configuration. */
export class ScriptChecker {
  /** By offset, the code that one-line directives have removed in some configuration. */
  readonly targets = new Map<number, Drop>();
  private readonly warned = new Map<string, Note>();
  /** The declarations of all configurations that add no text, and so agree on offsets. */
  private readonly seen = new Map<string, Declaration>();

  constructor(
    private readonly unit: Unit,
    private readonly context: Context,
  ) {}

  /** What the builds would warn of, each once. */
  warnings(): Note[] {
    return [...this.warned.values()];
  }

  private warn(notes: readonly Note[]): void {
    for (const note of notes.filter(({ code }) => WARNINGS.includes(code))) {
      const origin = note.source.origin(note.offset);
      this.warned.set(`${note.code} ${origin.source.filename} ${origin.offset}`, note);
    }
  }

  /** Returns a function, since a name is missing only if some configuration, maybe a later one, declares it. */
  check(planned: Plan): () => Fault[] {
    const { expanded } = planned;
    const faults: Fault[] = [];
    let { drops } = planned;
    const uses: Use[] = [];
    const topLevel = new Set<string>();
    const parsed: ParsedScript[] = [];
    const own = expanded === this.unit.source ? this.seen : new Map<string, Declaration>();
    const remember = (declarations: readonly Declaration[]): void =>
      declarations.forEach((found) => own.set(`${found.name} ${found.offset}`, found));
    try {
      const { edits, notes } = applyToText(planned, this.unit, this.context, strip, { callerParses: true });
      this.warn(notes);
      ({ drops } = edits);
      for (const json of edits.scripts.filter(({ parse }) => !parse))
        if (
          touches(drops, json) &&
          !covering(drops, json) &&
          !drops.some(({ directive }) => directive.spelling.kind === 'ignore')
        )
          assertJson(liveScript(json, edits), json);
      // A file without directives is not ours to judge.
      const scripts = edits.scripts.filter(({ parse, fragment }) => parse && !fragment && this.unit.items.length > 0);
      for (const script of scripts.filter((each) => each.start === 0 || !covering(drops, each))) {
        const live = liveScript(script, edits);
        // A page may have scripts that only a server's template engine can read. They are not at issue.
        // Nor is UTS, which is read as TypeScript but has more syntax.
        const mayBeForeign = (script.start > 0 && !touches(drops, script)) || /\.u(?:ts|vue)$/.test(expanded.filename);
        if (mayBeForeign && !tryParse(live.text, script.parse!)) continue;
        const tree = parseSource(live, script.parse!);
        this.warn(capturedCode(script, edits, { root: tree.program, source: live }, allBranchesOf(script, expanded)));
        const names = namesOf(tree.program);
        parsed.push({ script, source: live, tree, names });
        const declarations = inExpanded(names.declarations, live, expanded);
        remember(declarations);
        faults.push(...clashes(declarations, expanded));
        for (const { name, scope } of declarations) if (!scope) topLevel.add(name);
        for (const use of unexplained(names.free, live, expanded)) uses.push(use);
      }
      const missing = new Set(uses.map(({ name }) => name));
      for (const script of scripts) remember(lostDeclarations(missing, script, expanded, drops, script.parse!));
      for (const idle of idleImportsOf(parsed, edits, this.unit.language)) faults.push(idleFault(idle, expanded));
      if (expanded === this.unit.source)
        for (const drop of drops) if (drop.kind === 'target') this.targets.set(drop.start, drop);
    } catch (error) {
      const fault = faultOf(noteOf(error));
      return () => [fault];
    }

    // The scripts of a page or a component share their top level.
    const unmet = uses.filter(({ name }) => !topLevel.has(name));
    return () => {
      const known = byName([...own.values()]);
      return [...faults, ...unmet.flatMap((use) => undeclared(use, known.get(use.name), expanded, drops))];
    };
  }
}

function undeclared(use: Use, namesakes: Declaration[] | undefined, expanded: Source, drops: readonly Drop[]): Fault[] {
  const declaration = visibleTo(use, namesakes);
  if (!declaration) return [];
  const guard = rangeAt(drops, declaration.offset)?.directive;
  const advice = `It is declared on line ${lineOf(expanded, declaration.offset)}${guard ? ` under \`${shown(guard)}\`` : ''}.`;
  const related = { source: expanded, offset: declaration.offset };
  return [
    {
      code: 'undeclared',
      claim: `\`${use.name}\` is not declared`,
      advice,
      source: expanded,
      offset: use.offset,
      related,
      names: [use.name],
    },
  ];
}

function idleFault(idle: IdleImport, expanded: Source): Fault {
  const { offset, names } = idle.imported;
  const related = { source: expanded, offset: idle.uses[0]!.offset };
  return { code: 'idle-import', ...wordsFor(idle, expanded), source: expanded, offset, related, names };
}

/** In TypeScript the parser lets an import share its name, since it might be a type. Babel and bundlers do not. */
function clashes(declarations: readonly Declaration[], expanded: Source): Fault[] {
  const groups = byName(declarations.filter(({ scope, exclusive }) => !scope && exclusive));
  return [...groups.values()]
    .filter((group) => group.length > 1 && group.some(({ exclusive }) => exclusive === 'import'))
    .map((group) => {
      const { name, offset } = group.sort((a, b) => a.offset - b.offset)[1]!;
      return {
        code: 'syntax',
        claim: `Identifier '${name}' has already been declared`,
        source: expanded,
        offset,
        names: [name],
      };
    });
}
