import { basename } from 'node:path';
import { groupBy } from '../../../compiler/core/groups';
import { rangeAt } from '../../../compiler/core/ranges';
import { hasMapLink, withoutMapLink } from '../../../project/files/earlier-map';
import { fileAt } from '../../../project/files/input';
import { isInside } from '../../../project/files/paths';
import type { ModuleGraph } from '../../../project/graph/graph';
import { BuiltFile } from '../built-files';
import type { Loss } from '../losses';
import { MapFault } from './decode';
import { Lines } from './lines';
import { type Part, readMap } from './mappings';
import { type Identity, SourceNames } from './names';
import { type Reading, readingsOf } from './readings';

/** What the source maps of an output say about the losses of a build. Give it each built file, and then ask. */
export class MapEvidence {
  /** For each loss that a map leads into, the built file. */
  readonly leaks = new Map<Loss, string>();
  /** For each loss whose text a map holds, the file of that map. */
  readonly quoted = new Map<Loss, string>();
  /** For each script whose map cannot be used, a sentence that says why. */
  readonly faults: string[] = [];
  /** No built file has a map that can be used. */
  isEmpty = true;
  /** A script that has no such map. */
  untraced: string | undefined;
  /** For each file that loses something and that a map names, whether all those maps fit its text. */
  readonly fits = new Map<string, boolean>();
  private readonly losses: Map<string, Loss[]>;
  private readonly names: SourceNames;

  /** `files` are all that a map may name. The first of `graphs` is the audited build's; a map may be from any one's copy. */
  constructor(
    losses: Loss[],
    files: Iterable<string>,
    private readonly graphs: [ModuleGraph, ...ModuleGraph[]],
  ) {
    this.losses = groupBy(losses, ({ path }) => path);
    this.names = new SourceNames(files, graphs[0].files.folder);
  }

  add(file: BuiltFile): void {
    if (this.follow(file, [file.path])) this.isEmpty = false;
    else if (file.isScript) this.untraced ??= file.path;
  }

  /**
   * Returns whether the file has a map that can be used. `chain` leads from an output to this file, each bundled into the
   * one before. Of such a file, only the offsets in `shipped` count.
   */
  private follow(file: BuiltFile, chain: string[], shipped?: Set<unknown>): boolean {
    try {
      const map = file.map();
      if (!map) return false;
      const identify = (name: string): Identity => this.names.identify(name, map.path);
      const { parts, isEmpty } = readMap(map.json, file.text(), (name) => name === '' || this.matters(identify(name)));
      for (const part of parts) {
        if (shipped) part.mappings = part.mappings.filter(({ built }) => shipped.has(built));
        // A source may be `null`, and the code from it could then be from any file.
        if (part.name === '' && part.mappings.length > 0) this.untraced ??= chain[0];
        const identity = identify(part.name);
        if (map.holder && !shipped) this.noteQuoted(part.content, identity, map.holder);
        if (part.mappings.length === 0) continue;
        for (const [path, readings] of readingsOf(part, identity, this.graphs)) this.judge(path, readings, chain[0]!);
        if (this.isBuilt(identity) && !chain.includes(identity.path)) this.followInto(identity.path, part, chain);
      }
      return !isEmpty;
    } catch (error) {
      if (!(error instanceof MapFault)) throw error;
      if (file.isScript) this.faults.push(`The source map of ${file.path} ${error.message}.`);
      return false;
    }
  }

  private followInto(path: string, { content, mappings }: Part, chain: string[]): void {
    const file = new BuiltFile(fileAt(path, basename(path)), new Map());
    // Without the text in the map, nothing shows that the file on disk is still the one that was bundled.
    if (content === undefined || withoutMapLink(content).trim() !== withoutMapLink(file.text()).trim()) return;
    const lines = new Lines(file.text());
    this.follow(file, [...chain, path], new Set(mappings.map(({ line, column }) => lines.tokenAt(line, column))));
  }

  private noteQuoted(content: string | undefined, { isSource, path }: Identity, holder: string): void {
    if (content === undefined || !isSource) return;
    const { file, live } = this.graphs[0].moduleAt(path!);
    for (const loss of this.losses.get(path!) ?? []) {
      const parts = loss.ranges.map(({ start, end }) => file.text.slice(start, end).trim()).filter(Boolean);
      const isQuoted = (text: string): boolean =>
        content.includes(text) && (content === file.text || loss.kind !== 'branch' || !live.text.includes(text));
      if (parts.some(isQuoted)) this.quoted.set(loss, holder);
    }
  }

  private matters(identity: Identity): boolean {
    return identity.candidates.some((path) => this.losses.has(path)) || this.isBuilt(identity);
  }

  /** Whether a source of a map has itself been built from the project's sources, as the `dist` of a package is. */
  private isBuilt(identity: Identity): identity is Identity & { path: string } {
    const { path } = identity;
    const [graph] = this.graphs;
    if (path === undefined || this.losses.has(path) || !isInside(graph.files.root, path)) return false;
    if (graph.files.isGenerated(path)) return true;
    const { applied, file } = graph.moduleAt(path);
    return !applied && hasMapLink(file.text);
  }

  /** A loss has leaked if all readings lead into it. Where they disagree, the map shows nothing. */
  private judge(path: string, readings: Reading[], output: string): void {
    let fits = readings.length > 0 && readings.every(({ isExact }) => isExact);
    for (const loss of this.losses.get(path) ?? []) {
      const entering = readings.filter(
        ({ offsets }) => loss.kind !== 'branch' || offsets.some((offset) => rangeAt(loss.ranges, offset)),
      );
      if (entering.length === 0) continue;
      if (entering.length < readings.length) fits = false;
      else if (!this.leaks.has(loss)) this.leaks.set(loss, output);
    }
    if (this.losses.has(path)) this.fits.set(path, fits && this.fits.get(path) !== false);
  }
}
