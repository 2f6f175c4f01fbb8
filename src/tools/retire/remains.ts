import { scanText } from '../../compiler/1-scan/language';
import { languageOf } from '../../compiler/1-scan/languages';
import { isDirective } from '../../compiler/1-scan/token';
import type { Context } from '../../compiler/3-plan/types';
import { AllBranches } from '../../compiler/6-verify/all-branches';
import type { BuiltScript } from '../../compiler/6-verify/built-script';
import { usageOf } from '../../compiler/6-verify/implied-uses';
import type { Note } from '../../compiler/core/diagnostics';
import { subtract, textOf, union } from '../../compiler/core/ranges';
import type { Source } from '../../compiler/core/source';
import { declaredBy } from '../../compiler/javascript/declarations';
import { namesOf } from '../../compiler/javascript/scopes';
import { wordsIn } from '../../compiler/javascript/words';

// What a retirement leaves in a file for the user to clear away.

interface ImportedName {
  name: string;
  specifier: string;
  offset: number;
}

/** A warning for each imported name that some branch of the file has used, and that none of the result does. */
export function newlyUnusedImports(file: Source, result: Source, context: Context): Note[] {
  const after = importUsageOf(result, context);
  const unused = after.imported.filter(({ name }) => !after.isUsed(name));
  if (unused.length === 0) return [];
  const before = importUsageOf(file, context);
  return unused
    .filter(({ name }) => before.isUsed(name))
    .map(({ name, specifier, offset }) => ({
      severity: 'warning',
      code: 'idle-import',
      message: `Nothing uses \`${name}\` any more. Remove its import from \`${specifier}\`.`,
      source: result,
      offset,
    }));
}

/** Looks at all branches of a file at once. */
function importUsageOf(
  file: Source,
  { settings, lexer }: Context,
): { imported: ImportedName[]; isUsed(name: string): boolean } {
  const { scripts, comments } = scanText(file.text, languageOf(file, settings), lexer);
  const parsed: BuiltScript[] = [];
  const imported: ImportedName[] = [];
  for (const script of scripts) {
    if (!script.parse || script.fragment) continue;
    const { tree } = new AllBranches(script, file, script.parse);
    if (!tree) continue;
    parsed.push({ script, tree, names: namesOf(tree.program), removed: [] });
    for (const node of tree.program.body.filter((statement) => statement.type === 'ImportDeclaration')) {
      for (const { name, start } of declaredBy(node))
        imported.push({ name, specifier: node.source.value, offset: start! });
    }
  }
  // The code that `#code` hides in a comment is live in some build.
  const hidden = comments.filter((comment) => lexer.tokenOf(file.text, comment)?.spelling.kind === 'code');
  const inHiddenCode = new Set(wordsIn(textOf(file.text, hidden, ' ')));
  const isUsed = usageOf(parsed, file.text, []);
  return { imported, isUsed: (name) => isUsed(name) || inHiddenCode.has(name) };
}

/** What to tell of a file that has no content left. */
export function emptinessOf(result: Source, { settings, lexer }: Context): string | undefined {
  const { text } = result;
  const advice = 'Delete it, and the imports of it.';
  if (text.trim() === '') return `Nothing is left of this file. ${advice}`;
  const language = languageOf(result, settings);
  // In text of no known kind, what looks like a comment may be a heading.
  if (!language.site) return undefined;
  const remarks = scanText(text, language, lexer).comments.filter((each) => !isDirective(lexer.tokenOf(text, each)));
  const content = textOf(text, subtract({ start: 0, end: text.length }, union(remarks)));
  return content.trim() === '' ? `Only comments are left of this file. ${advice}` : undefined;
}
