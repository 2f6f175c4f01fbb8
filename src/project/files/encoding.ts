import { isUtf8 } from 'node:buffer';
import { HashifError } from '../../compiler/core/diagnostics';
import { Source } from '../../compiler/core/source';

/** `latin1` stands for any legacy code page: it gives each byte a character, and so brings each back unchanged. */
export type Encoding = 'utf8' | 'utf16le' | 'utf16be' | 'latin1';

export interface Decoded {
  source: Source;
  encoding: Encoding;
}

/** The text of a file, with its byte-order mark; nothing if it is binary. `isText`: its name says that it is not. */
export function decode(bytes: Buffer, filename: string, { isText } = { isText: true }): Decoded | undefined {
  const encoding = encodingOf(bytes, filename, isText);
  if (!encoding) return undefined;
  const text = encoding === 'utf16be' ? Buffer.from(bytes).swap16().toString('utf16le') : bytes.toString(encoding);
  return { source: new Source(text, filename, encoding === 'latin1'), encoding };
}

export function encode(text: string, encoding: Encoding): Buffer {
  return encoding === 'utf16be' ? Buffer.from(text, 'utf16le').swap16() : Buffer.from(text, encoding);
}

function encodingOf(bytes: Buffer, filename: string, isText: boolean): Encoding | undefined {
  const head = bytes.toString('latin1', 0, 64);
  const refuse = (what: string): undefined => {
    if (isText)
      throw new HashifError('encoding', `This file is ${what}. Save it as UTF-8.`, {
        source: new Source('', filename),
        offset: 0,
      });
  };
  if (head.startsWith('\xff\xfe\0\0') || head.startsWith('\0\0\xfe\xff')) return refuse('UTF-32');
  if (head.startsWith('\xff\xfe') || head.startsWith('\xfe\xff')) {
    if (bytes.length % 2 !== 0) return refuse('UTF-16 that has been cut short');
    return head.startsWith('\xff') ? 'utf16le' : 'utf16be';
  }
  if (!bytes.includes(0)) return isUtf8(bytes) ? 'utf8' : 'latin1';
  if (/^(?:[^\0]\0){3}|^(?:\0[^\0]){3}/.test(head)) return refuse('UTF-16 without a byte-order mark');
  return isText && isUtf8(bytes) ? 'utf8' : undefined;
}
