import { createHash } from 'node:crypto';
import type { Note } from '../../compiler/core/diagnostics';
import { Source } from '../../compiler/core/source';

/** As in `data:image/png;base64,iVBORw0KGgo`, which is how a bundler puts a small picture into code. */
const DATA_URL = /;base64,([\w+/=]+)/g;

/** Shorter files, such as `export {};`, are alike by chance. */
const SHORTEST = 32;

/** Finds the files that `only` keeps out of a build by their bytes, under whatever name. That serves for pictures too. */
export class AbsentFiles {
  private readonly files = new Map<string, { path: string; label: string }>();
  private readonly sizes = new Set<number>();
  private readonly leaks = new Map<string, Note>();

  get isEmpty(): boolean {
    return this.files.size === 0;
  }

  get notes(): Note[] {
    return [...this.leaks.values()];
  }

  add(path: string, bytes: Buffer, label: string): void {
    if (bytes.length < SHORTEST) return;
    this.files.set(hashOf(bytes), { path, label });
    this.sizes.add(bytes.length);
  }

  /** An absent file that has a twin among the build's own files proves nothing. */
  excuse(bytes: Buffer): void {
    if (this.sizes.has(bytes.length)) this.files.delete(hashOf(bytes));
  }

  search(output: string, bytes: Buffer): void {
    const inlined = Array.from(bytes.toString('latin1').matchAll(DATA_URL), ([, data]) => Buffer.from(data!, 'base64'));
    for (const content of [bytes, ...inlined]) {
      const file = this.sizes.has(content.length) ? this.files.get(hashOf(content)) : undefined;
      if (!file || this.leaks.has(file.path)) continue;
      const message = `\`${file.label}\` keeps this file out of the build, but it is in ${output}. Build with \`hashif run\`.`;
      const place = { source: new Source('', file.path), offset: 0 };
      this.leaks.set(file.path, { severity: 'error', code: 'leak', message, ...place, details: { output } });
    }
  }
}

function hashOf(bytes: Buffer): string {
  return createHash('sha256').update(bytes).digest('hex');
}
