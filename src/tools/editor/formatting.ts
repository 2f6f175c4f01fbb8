import { scanText } from '../../compiler/1-scan/language';
import { languageOf } from '../../compiler/1-scan/languages';
import { rangeAt, touches } from '../../compiler/core/ranges';
import type { Variants } from './variants';

/**
 * Says where a formatter may change the raw text of a file. It indents the lines of a comment, but one that a directive
 * leaves open holds code, whose template strings would change.
 */
export function formattableIn(path: string, variants: Variants): (offset: number) => boolean {
  const view = variants.anyViewAt(path);
  if (!view) return () => true;
  const { settings, lexer } = variants.workspaces.buildFor(path, undefined).context;
  const { comments } = scanText(view.file.text, languageOf(view.file, settings), lexer);
  const withDirectives = comments.filter((comment) => touches(view.directives, comment));
  return (offset) => (rangeAt(withDirectives, offset)?.start ?? offset) === offset;
}
