import type { Position, Range as LineRange } from 'vscode-languageserver-protocol';
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { Range } from '../../compiler/core/ranges';

// A projection keeps each character at its offset, but not always on its line, and the protocol counts in lines.

/** Turns offsets of a text into the protocol's positions, and back. */
export class Positions {
  private readonly document: TextDocument;

  constructor(readonly text: string) {
    this.document = TextDocument.create('', '', 0, text);
  }

  offsetOf(position: Position): number {
    return this.document.offsetAt(position);
  }

  positionOf(offset: number): Position {
    return this.document.positionAt(offset);
  }

  offsetsOf({ start, end }: LineRange): Range {
    return { start: this.offsetOf(start), end: this.offsetOf(end) };
  }

  rangeOf({ start, end }: Range): LineRange {
    return { start: this.positionOf(start), end: this.positionOf(end) };
  }
}

/** For a document, what becomes of a position in it. Nothing if it stays. */
export type Translator = (uri: string) => ((position: Position) => Position) | undefined;

/**
 * A copy of the parameters or the result of any request, with its positions translated. A position belongs to the document
 * that the nearest object around it names, and otherwise to that of the request.
 */
export function translated<T>(value: T, uri: string | undefined, translator: Translator): T {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map((item: unknown) => translated(item, uri, translator)) as T;
  if ('line' in value && 'character' in value)
    return (((uri && translator(uri)) || undefined)?.(value as Position) ?? value) as T;

  const named = value as { uri?: string; targetUri?: string; from?: { uri?: string } };
  const own = named.uri ?? named.targetUri ?? named.from?.uri ?? uri;
  const fields = Object.entries(value).map(([key, field]) => {
    // `data` is TypeScript's own, and comes back to it unread.
    if (key === 'data') return [key, field];
    return [key, translated(field, key === 'originSelectionRange' ? uri : own, translator)];
  });
  return Object.fromEntries(fields) as T;
}
