import { escapeRegExp } from '../../compiler/core/search';
import type { Source } from '../../compiler/core/source';
import { sourceOnDisk } from '../../project/files/read';
import type { Channel } from '../../tools/transform/channel';
import type { Transformer } from '../../tools/transform/transformer';

/** Splits a module's id, such as `./buttons.html?tag=A` or `a.svg#icon`. A `#` in the name of a folder is part of the path. */
export function parseId(id: string): { path: string; query: URLSearchParams; tag: string | undefined } {
  const [, path = id, search] = /^([^?]*?)(?:\?([^#]*)(?:#.*)?|(?<=\.\w+)#[^/\\]*)?$/s.exec(id) ?? [];
  const query = new URLSearchParams(search);
  // With a scheme, as in `virtual:posts?tag=js`, it is no file.
  return { path, query, tag: (!/^\0|^[\w+-]{2,}:/.test(path) && query.get('tag')) || undefined };
}

/** A script whose export is one tag's block of a file. */
export function tagModule(
  transformer: Transformer,
  file: Source,
  tag: string,
  channel: Channel,
  format: 'module' | 'commonjs',
): { code: string; volatile: boolean } {
  transformer.assertPresent(file.filename);
  const { code, volatile } = transformer.process(file, channel, tag)!;
  return {
    code: `${format === 'module' ? 'export default' : 'module.exports ='} ${JSON.stringify(code)};\n`,
    volatile,
  };
}

/** `require('./a.html?tag=A')` gives the string itself, unless the requiring file asks the result for its `default`. */
export function formatForRequire(importer: string, request: string): 'module' | 'commonjs' {
  const text = sourceOnDisk(importer)?.text ?? '';
  const call = String.raw`require\(\s*['"\x60]${escapeRegExp(request)}['"\x60]\s*\)`;
  const name = new RegExp(String.raw`([\w$]+)\s*=\s*${call}`).exec(text)?.[1];
  const asked = [call, ...(name ? [String.raw`(?<![\w$])${escapeRegExp(name)}`] : [])].join('|');
  const asksForDefault = new RegExp(
    String.raw`(?:${asked})\s*(?:\??\.default\b|\[['"]default)|\{\s*default\b[^}]*\}\s*=\s*(?:${asked})`,
  );
  return asksForDefault.test(text) ? 'module' : 'commonjs';
}

/** The part of a query by which the webpack plugin asks its loader for a tag's block. */
export const TAG_FORMAT = 'hashif-format';
