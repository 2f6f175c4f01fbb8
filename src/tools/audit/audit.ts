import type { Literal, Script } from '../../compiler/1-scan/language';
import { shown } from '../../compiler/1-scan/token';
import { blocksIn } from '../../compiler/2-parse/blocks';
import { plan } from '../../compiler/3-plan/plan';
import type { Context } from '../../compiler/3-plan/types';
import { strip } from '../../compiler/5-text/outputs';
import type { Note } from '../../compiler/core/diagnostics';
import type { Place, Source } from '../../compiler/core/source';
import { parseFile } from '../../compiler/pipeline/preprocess';
import { applyToText } from '../../compiler/pipeline/text';
import { asBytes, SHORTEST, unescaped, WordSearch } from './search';
import { candidatesIn, type Witness } from './witnesses';

/** A losing branch, with what would show that it has shipped. */
interface Loss extends Place {
  label: string;
  witnesses: Witness[];
  /** The comment that opens its block. In a built file, it shows that the directives were not applied. */
  comment: string;
}

export interface Verdict {
  notes: Note[];
  branches: number;
  /** The branches that nothing could show in a minified file. */
  withoutWitness: number;
}

/** Tools turn `pro-chart` into `proChart`, and join the lines of a text. */
const folded = (text: string): string => text.toLowerCase().replace(/[\s_-]+/g, '');

/** Says whether text of a losing branch is in built files. Give it all sources, then all outputs. */
export class Audit {
  private readonly losses: Loss[] = [];
  private readonly live: string[] = [];
  private search: WordSearch | undefined;
  /** For each text that was found, the first output that has it. */
  private readonly found = new Map<string, string>();

  constructor(private readonly context: Context) {}

  /** A file that is not processed is live as a whole. */
  addLive({ filename, text }: Source): void {
    // Source maps and the names of chunks hold the path.
    this.live.push(filename, text);
  }

  addSource(file: Source): void {
    const unit = parseFile(file, { ...this.context, needsAllComments: true });
    if (!unit) return this.addLive(file);
    const { result, edits } = applyToText(plan(unit, this.context), unit, this.context, strip);
    this.addLive(result);
    const literals = new Map<Script, Literal[]>();
    const literalsOf = (script: Script): Literal[] =>
      literals.get(script) ?? literals.set(script, script.literals()).get(script)!;
    const { expanded } = edits;
    const openers = new Map(unit.directives.map((directive) => [directive, directive]));
    for (const { branches } of blocksIn(unit.items))
      for (const { head } of branches) openers.set(head, branches[0].head);
    for (const [index, drop] of edits.drops.entries()) {
      if (drop.kind === 'directive' || !expanded.text.slice(drop.start, drop.end).trim()) continue;
      const { directive } = drop;
      const previous = edits.drops[index - 1];
      const offset = previous?.directive === directive ? previous.start : drop.start;
      const opener = openers.get(directive);
      const witnesses = candidatesIn(drop, directive.comment.site, edits, literalsOf);
      const comment = opener ? unit.source.text.slice(opener.start, opener.end).trim() : '';
      this.losses.push({ source: expanded, offset, label: shown(directive), witnesses, comment });
    }
  }

  /** `bytes` has one character for each byte of the file. */
  addOutput(name: string, bytes: string): void {
    for (const text of (this.search ??= this.prepare()).find(unescaped(bytes), { whole: true }))
      if (!this.found.has(text)) this.found.set(text, name);
  }

  /** `inDependencies` says which of the texts that were found a dependency has too. Those prove nothing. */
  verdict(inDependencies: (texts: string[]) => Set<string>): Verdict {
    this.search ??= this.prepare();
    const innocent = this.found.size > 0 ? inDependencies([...this.found.keys()]) : new Set<string>();
    const isProof = (text: string): boolean => this.found.has(text) && !innocent.has(text);
    const notes: Note[] = [];
    const leak = ({ source, offset, label }: Loss, witness: string): void => {
      const output = this.found.get(witness)!;
      const advice = output.endsWith('.map')
        ? 'Set `redact`, or do not ship the map.'
        : 'Build again without caches, and see that this file passes through hashif.';
      const message = `\`${label}\` loses, but ${JSON.stringify(witness)} is in ${output}. ${advice}`;
      notes.push({ severity: 'error', code: 'leak', message, source, offset, details: { output, witness } });
    };
    const unproven: Loss[] = [];
    for (const loss of this.losses) {
      const witness = loss.witnesses.find(({ text }) => isProof(text));
      if (witness) leak(loss, witness.text);
      else unproven.push(loss);
    }
    // Many blocks open alike, so a comment counts only for an output against which there is nothing else.
    const accused = new Set(notes.map(({ details }) => details!.output));
    for (const loss of unproven.filter(({ comment }) => isProof(comment)))
      if (accused.size < accused.add(this.found.get(loss.comment)).size) leak(loss, loss.comment);

    const withoutWitness = this.losses.filter(
      ({ witnesses }) => !witnesses.some(({ text, survives }) => survives && !innocent.has(text)),
    ).length;
    return { notes, branches: this.losses.length, withoutWitness };
  }

  /** Leaves only the witnesses that occur in no live text. */
  private prepare(): WordSearch {
    const candidates = new Set(
      this.losses.flatMap(({ witnesses, comment }) => [comment, ...witnesses.map(({ text }) => text)]).map(folded),
    );
    const search = new WordSearch(candidates);
    const shared = new Set(
      this.live.flatMap((text) => [
        ...search.find(asBytes(folded(Buffer.from(unescaped(asBytes(text)), 'latin1').toString())), { whole: false }),
      ]),
    );
    const isOwn = (text: string): boolean => asBytes(folded(text)).length >= SHORTEST && !shared.has(folded(text));
    for (const loss of this.losses) {
      loss.witnesses = loss.witnesses
        .filter(({ text }) => isOwn(text))
        .sort((a, b) => Number(b.survives) - Number(a.survives));
      if (!isOwn(loss.comment)) loss.comment = '';
    }
    return new WordSearch(
      this.losses.flatMap(({ witnesses, comment }) => [comment, ...witnesses.map(({ text }) => text)]).filter(Boolean),
    );
  }
}
