import { isUtf8 } from 'node:buffer';
import { createHash } from 'node:crypto';
import { basename } from 'node:path';
import { MEDIA } from './built-files';
import type { Loss } from './losses';

/** As in `data:image/png;base64,iVBORw0KGgo`, which is how a bundler puts a small picture into code. */
const DATA_URL = /;base64,([\w+/=]+)/g;

/** Shorter files, such as `export {};`, are alike by chance, and count only under their own names. */
const SHORTEST = 32;

/** Finds orphans and absent files by their bytes, under whatever name. That serves for pictures too. */
export class ByteEvidence {
  /** For each loss that was found, the built file. */
  readonly leaks = new Map<Loss, string>();
  private readonly losses = new Map<string, Loss[]>();
  private readonly sizes = new Set<number>();
  /** The sizes of the build's own files, and whether a built picture has another. */
  private readonly ownSizes = new Set<number>();
  private hasStrangeMedia = false;

  get isEmpty(): boolean {
    return this.sizes.size === 0;
  }

  addLoss(loss: Loss, bytes: Buffer): void {
    if (bytes.length === 0) return;
    const hash = hashOf(bytes);
    this.losses.set(hash, [...(this.losses.get(hash) ?? []), loss]);
    this.sizes.add(bytes.length);
  }

  /** A lost file that has a twin among the build's own files proves nothing. */
  excuse(size: number, read: () => Buffer): void {
    this.ownSizes.add(size);
    if (this.sizes.has(size)) this.losses.delete(hashOf(read()));
  }

  /** Looks whether a built file is one of the lost files. It is read only if it has the size of one. */
  compare(output: string, size: number, read: () => Buffer): void {
    this.hasStrangeMedia ||= MEDIA.test(output) && !this.ownSizes.has(size);
    if (this.sizes.has(size)) this.note(output, read());
  }

  /** Looks for lost files among those that are inlined into the text of a built file. */
  search(output: string, text: string): void {
    for (const [, data] of text.matchAll(DATA_URL)) {
      const content = Buffer.from(data!, 'base64');
      this.hasStrangeMedia ||= !isUtf8(content) && !this.ownSizes.has(content.length);
      if (this.sizes.has(content.length)) this.note(output, content);
    }
  }

  /** A picture that was not found is absent, unless the output has one that a tool may have converted it to. */
  showsAbsent(loss: Loss): boolean {
    return MEDIA.test(loss.path) && !this.hasStrangeMedia;
  }

  private note(output: string, content: Buffer): void {
    for (const loss of this.losses.get(hashOf(content)) ?? [])
      if (!this.leaks.has(loss) && (content.length >= SHORTEST || basename(loss.path) === basename(output)))
        this.leaks.set(loss, output);
  }
}

function hashOf(content: Buffer): string {
  return createHash('sha256').update(content).digest('hex');
}
