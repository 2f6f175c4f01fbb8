import { scanText } from '../1-scan/language';
import { knownLanguageOf } from '../1-scan/languages';
import { PLAIN } from '../1-scan/languages/plain';
import type { Context } from '../3-plan/types';
import { leftoversOf } from '../6-verify/leftovers';
import type { Note } from '../core/diagnostics';
import { applyRules } from '../core/rules';
import type { Source } from '../core/source';

/** Warns of the first directive in a file that a host shows us, and that we leave alone. */
export function unreadDirectives(file: Source, context: Context, reason: string, code: 'skipped' | 'bypassed'): Note[] {
  const { lexer, settings } = context;
  const { text } = file;
  if (!lexer.hint.test(text) || text.includes('\0')) return [];
  const language = knownLanguageOf(file.filename, settings) ?? PLAIN;
  const scan = scanText(text, language, lexer);
  const tokens = scan.comments.map((comment) => lexer.tokenOf(text, comment));
  // In a kind of file that we do not know, one comment may look like a directive by chance. A block or a configured name does not.
  const hasBlock = tokens.some((token) => token?.spelling.role === 'close');
  const first = tokens.findIndex((token) =>
    token?.spelling.role
      ? hasBlock
      : token?.spelling.kind === 'tag-line' || settings.directives.get(token?.name ?? '') === false,
  );
  const leftovers = (): Note[] =>
    leftoversOf({ expanded: file, language, comments: scan.comments, drops: [], scan: () => scan }, context);
  const offset = scan.comments[first]?.start ?? leftovers().find((note) => note.code === 'skipped')?.offset;
  if (offset === undefined) return [];
  const claim = code === 'skipped' ? 'are not applied, so all its branches ship' : 'are bypassed';
  const message = `The directives of this file ${claim}: ${reason}`;
  return applyRules([{ severity: 'warning', code, message, source: file, offset }], settings);
}
