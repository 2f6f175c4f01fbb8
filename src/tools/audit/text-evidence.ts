import { lazy } from '../../compiler/core/lazy';
import { subtract, textOf } from '../../compiler/core/ranges';
import { wordsIn } from '../../compiler/javascript/words';
import type { Module } from '../../project/graph/modules';
import type { BuiltFile } from './built-files';
import type { Loss } from './losses';
import { asBytes, fromBytes, SHORTEST, unescaped, WordSearch } from './search';

/** A witness in a built file. */
export interface Sighting {
  witness: string;
  file: BuiltFile;
}

/** Searches built files for the witnesses of losses. Give it each built file, then the dependencies, and then ask. */
export class TextEvidence {
  /** A built file that is not text, such as bytecode. */
  unreadable: BuiltFile | undefined;
  private readonly search: WordSearch;
  /** The witnesses that no built file has, not even within a longer word. */
  private readonly missing: Set<string>;
  /** For each text that was found, the built files that have it. */
  private readonly found = new Map<string, BuiltFile[]>();
  /** The lines of live comments that quote a witness. They ship in a source map, or where nothing minifies. */
  private readonly quotes = new Set<string>();
  private readonly files: BuiltFile[] = [];
  private innocent: ReadonlySet<string> = new Set();

  /** Takes from each loss the texts that could not prove anything, since one of the `live` files has them too. */
  constructor(losses: Loss[], live: Module[]) {
    const { alsoLive, commenting } = holdersOf(losses.flatMap(textsOf), live);
    const canProve = (text: string): boolean => asBytes(folded(text)).length >= SHORTEST && !alsoLive.has(folded(text));
    for (const loss of losses) {
      loss.witnesses = loss.witnesses.filter(canProve);
      if (!canProve(loss.comment)) loss.comment = '';
    }
    this.missing = new Set(losses.flatMap(textsOf));
    this.search = new WordSearch(this.missing);
    for (const module of commenting) this.noteQuotesIn(module);
  }

  add(file: BuiltFile): void {
    if (!file.path.endsWith('.map')) this.files.push(file);
    if (file.isBinary) this.unreadable ??= file;
    const texts = new Set<string>();
    for (const bytes of file.searchable().map(unescaped)) {
      const anywhere = this.search.find(bytes, { whole: false });
      for (const text of anywhere) this.missing.delete(text);
      if (anywhere.size === 0) continue;
      const unquoted = [...this.quotes].reduce((rest, quote) => rest.replaceAll(quote, '\n'), bytes);
      // Bytecode has its strings in one row, with nothing between them.
      for (const text of this.search.find(unquoted, { whole: !file.isBinary })) texts.add(text);
    }
    for (const text of texts) {
      if (!this.found.has(text)) this.found.set(text, []);
      this.found.get(text)!.push(file);
    }
  }

  /** `inDependencies` says which of the texts that were found a dependency has too. Those prove nothing. */
  excuse(inDependencies: (texts: string[]) => Set<string>): void {
    if (this.found.size > 0) this.innocent = inDependencies([...this.found.keys()]);
  }

  /** The first witness of a loss that a built file has, and that nothing else accounts for. */
  sightingOf(loss: Loss): Sighting | undefined {
    for (const text of loss.witnesses) {
      const sighting = this.sightingOfText(text, loss);
      if (sighting) return sighting;
    }
    return undefined;
  }

  /** The same for the comment that opens its block. */
  sightingOfComment(loss: Loss): Sighting | undefined {
    return this.sightingOfText(loss.comment, loss);
  }

  /** All words of the built files, however short. */
  readonly words = lazy(() => new Set(this.files.flatMap((file) => [...new Set(wordsIn(file.text()))])));

  /** Whether a text was searched for, and is nowhere. */
  lacks(text: string): boolean {
    return this.missing.has(text);
  }

  private sightingOfText(witness: string, loss: Loss): Sighting | undefined {
    if (this.innocent.has(witness)) return undefined;
    // Sass composes `.a--b` from `.a` and `&--b`, and a script that names the class has not shipped for that.
    const isOnlyScript = loss.medium === 'script' && !/\.(?:vue|svelte|astro)$/.test(loss.path);
    const file = this.found.get(witness)?.find(({ isStylesheet }) => !(isOnlyScript && isStylesheet));
    return file && { witness, file };
  }

  private noteQuotesIn({ live, comments }: Module): void {
    const text = textOf(live.text, comments(), '\n');
    const witnesses = [...this.search.find(unescaped(asBytes(text)), { whole: true })];
    for (const line of text.split(/[\r\n]+/).map((each) => each.trim())) {
      if (!witnesses.some((witness) => line.includes(witness))) continue;
      for (const form of [line, JSON.stringify(line).slice(1, -1)]) this.quotes.add(unescaped(asBytes(form)));
    }
  }
}

/**
 * Those of some texts that live code has too, even as a part of a word, and the files that have one only in a comment. Both
 * sides are compared `folded`.
 */
function holdersOf(texts: string[], live: Module[]): { alsoLive: Set<string>; commenting: Module[] } {
  const search = new WordSearch(new Set(texts.map(folded)));
  const foundIn = (text: string): Set<string> => {
    const withoutEscapes = text.includes('\\') ? fromBytes(unescaped(asBytes(text))) : text;
    return search.find(asBytes(folded(withoutEscapes)), { whole: false });
  };
  const result = { alsoLive: new Set<string>(), commenting: [] as Module[] };
  for (const module of texts.length > 0 ? live : []) {
    // The path counts as live too, since source maps and the names of chunks hold it.
    const { filename, text } = module.live;
    const anywhere = [...foundIn(`${filename}\0${text}`)].filter((word) => !result.alsoLive.has(word));
    if (anywhere.length === 0) continue;
    const code = textOf(text, subtract({ start: 0, end: text.length }, module.comments()), '\0');
    for (const word of foundIn(`${filename}\0${code}`)) result.alsoLive.add(word);
    if (anywhere.some((word) => !result.alsoLive.has(word))) result.commenting.push(module);
  }
  return result;
}

/** All the texts to search for on account of a loss. */
function textsOf({ comment, witnesses }: Loss): string[] {
  return comment === '' ? witnesses : [comment, ...witnesses];
}

/** Leaves out case and separators, since tools turn `pro-chart` into `proChart`, and join lines and `'a' + 'b'`. */
function folded(text: string): string {
  return text.toLowerCase().replace(/['"]\s*\+\s*['"]|[\s_-]+/g, '');
}
