import { plan } from '../../compiler/3-plan/plan';
import type { Context } from '../../compiler/3-plan/types';
import { strip } from '../../compiler/5-text/outputs';
import type { Note } from '../../compiler/core/diagnostics';
import type { Source } from '../../compiler/core/source';
import { parseFile } from '../../compiler/pipeline/preprocess';
import { applyToText } from '../../compiler/pipeline/text';
import { type Loss, lossesOf, lossOfFile } from './losses';
import { asBytes, fromBytes, SHORTEST, unescaped, WordSearch } from './search';

export interface Verdict {
  notes: Note[];
  /** How many branches lose. */
  branches: number;
  /** How many of them could have shipped unseen, since nothing of them would show in a minified file. */
  withoutWitness: number;
}

/** Says whether text of a losing branch is in built files. Give it all sources, then all outputs, then ask for the verdict. */
export class Audit {
  private readonly losses: Loss[] = [];
  /** The texts that may rightly be in the built files. */
  private readonly live: string[] = [];
  private search: WordSearch | undefined;
  /** For each text that was found, the name of the first output that has it. */
  private readonly found = new Map<string, string>();

  constructor(private readonly context: Context) {}

  /** Adds a file that ships as it is, such as one that hashif does not process. */
  addLive({ filename, text }: Source): void {
    // The path counts as live too, since source maps and the names of chunks hold it.
    this.live.push(filename, text);
  }

  /** Adds a file whose directives the build should have applied. */
  addSource(file: Source): void {
    const unit = parseFile(file, { ...this.context, needsAllComments: true });
    if (!unit) return this.addLive(file);
    const { result, edits } = applyToText(plan(unit, this.context), unit, this.context, strip);
    this.addLive(result);
    for (const loss of lossesOf(unit, edits)) this.losses.push(loss);
  }

  /** Adds a file that the build should not have at all. A picture comes as an empty text, and so has no witness. */
  addAbsent(file: Source, label: string): void {
    this.losses.push(lossOfFile(file, label, this.context));
  }

  /** Searches a built file. `bytes` has one character for each byte of the file. */
  addOutput(name: string, bytes: string): void {
    this.search ??= this.prepareSearch();
    for (const text of this.search.find(unescaped(bytes), { whole: true })) {
      if (!this.found.has(text)) this.found.set(text, name);
    }
  }

  /** `inDependencies` says which of the texts that were found a dependency has too. Those prove nothing. */
  verdict(inDependencies: (texts: string[]) => Set<string>): Verdict {
    // The count of the witnesses must be right even if there was no output.
    this.search ??= this.prepareSearch();
    const innocent = this.found.size > 0 ? inDependencies([...this.found.keys()]) : new Set<string>();
    const hasSurvivingWitness = ({ witnesses }: Loss): boolean =>
      witnesses.some(({ text, survives }) => survives && !innocent.has(text));
    return {
      notes: this.leaks(innocent),
      branches: this.losses.length,
      withoutWitness: this.losses.filter((loss) => !hasSurvivingWitness(loss)).length,
    };
  }

  private leaks(innocent: ReadonlySet<string>): Note[] {
    const isProof = (text: string): boolean => this.found.has(text) && !innocent.has(text);
    const notes: Note[] = [];
    const leakingOutputs = new Set<string>();
    const report = (loss: Loss, proof: string): void => {
      const output = this.found.get(proof)!;
      leakingOutputs.add(output);
      notes.push(leakNote(loss, proof, output));
    };

    const unproven: Loss[] = [];
    for (const loss of this.losses) {
      const witness = loss.witnesses.find(({ text }) => isProof(text));
      if (witness) report(loss, witness.text);
      else unproven.push(loss);
    }
    // Many blocks open with the same comment, so it does not tell which of them has shipped. It is reported only for an
    // output that has no other finding.
    for (const loss of unproven) {
      const { comment } = loss;
      if (isProof(comment) && !leakingOutputs.has(this.found.get(comment)!)) report(loss, comment);
    }
    return notes;
  }

  /** Takes from each loss the texts that could not prove anything, and returns the search for the rest. */
  private prepareSearch(): WordSearch {
    const alsoLive = this.foldedTextsInLive();
    const canProve = (text: string): boolean => {
      const key = folded(text);
      return asBytes(key).length >= SHORTEST && !alsoLive.has(key);
    };
    for (const loss of this.losses) {
      // A finding names the first witness that was found, so those that survive a minifier go first.
      loss.witnesses = loss.witnesses
        .filter(({ text }) => canProve(text))
        .sort((a, b) => Number(b.survives) - Number(a.survives));
      if (!canProve(loss.comment)) loss.comment = '';
    }
    return new WordSearch(this.losses.flatMap(textsOf));
  }

  /** The texts of the losses that some live text has too, even as a part of a word. Both sides are compared `folded`. */
  private foldedTextsInLive(): Set<string> {
    const search = new WordSearch(new Set(this.losses.flatMap(textsOf).map(folded)));
    const shared = new Set<string>();
    for (const text of this.live) {
      const withoutEscapes = fromBytes(unescaped(asBytes(text)));
      for (const word of search.find(asBytes(folded(withoutEscapes)), { whole: false })) shared.add(word);
    }
    return shared;
  }
}

/** All the texts to search for on account of a loss. */
function textsOf({ comment, witnesses }: Loss): string[] {
  const texts = witnesses.map(({ text }) => text);
  return comment === '' ? texts : [comment, ...texts];
}

/** Leaves out case and separators, since tools turn `pro-chart` into `proChart` and join the lines of a text. */
function folded(text: string): string {
  return text.toLowerCase().replace(/[\s_-]+/g, '');
}

function leakNote({ source, offset, label }: Loss, witness: string, output: string): Note {
  const advice = output.endsWith('.map')
    ? 'Set `redact`, or do not ship the map.'
    : 'Build again without caches, and see that this file passes through hashif.';
  const message = `\`${label}\` loses, but ${JSON.stringify(witness)} is in ${output}. ${advice}`;
  return { severity: 'error', code: 'leak', message, source, offset, details: { output, witness } };
}
