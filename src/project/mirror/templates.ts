import type { Source } from '../../compiler/core/source';
import { splice } from '../../compiler/core/splicer';

// Under `--out-dir`, a `.psol` template is written as the `.sol` contract that it makes.

const TEMPLATE = /\.psol$/i;
const IMPORT = /(\bimport\b[^;"']{0,500}["'](?![a-z]+:|@)[^"'\r\n]{0,500}\.)psol["']/gi;

export function contractPathOf(path: string): string {
  return path.replace(TEMPLATE, '.sol');
}

/** A contract's imports of templates follow them to their new names. */
export function withContractImports(result: Source): Source {
  if (!/\.p?sol$/i.test(result.filename)) return result;
  const edits = Array.from(result.text.matchAll(IMPORT), ({ 1: lead, index }) => ({
    start: index + lead!.length,
    end: index + lead!.length + 1,
  }));
  return splice(result, edits);
}
