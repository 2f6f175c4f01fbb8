import { agreedFix } from './added-imports';
import { agreedEdit, type AskForEdit } from './agreement';
import type { Change, Verdict } from './changes';
import { organizedImports } from './organized-imports';
import { answerOf, type Steps } from './steps';
import { remembered, type Variant } from './variant';
import type { Point, Variants } from './variants';

/** One entry of the list that an editor shows at the cursor. */
export interface Fix {
  title: string;
  /** As the language server protocol names it. Without one, it is a quick fix. */
  kind?: string | undefined;
  changes: Change[];
}

const ORGANIZES = /^source\.(?:organizeImports|removeUnusedImports|sortImports)\b/;

/** The fixes that TypeScript lists at a point, each with the verdict of all variants. Each variant is asked for its list once. */
export function* judgedFixes<F extends Fix>(
  variants: Variants,
  point: Point,
  list: (variant: Variant) => F[] | Promise<F[]>,
): Steps<{ fix: F; verdict: Verdict }[]> {
  const fixesIn = remembered(list);
  const first = variants.at(point);
  const judged = [];
  for (const fix of yield* answerOf(fixesIn(first))) {
    const ask: AskForEdit = function* (variant) {
      if (variant === first) return fix.changes;
      const others = yield* answerOf(fixesIn(variant));
      return others.find((other) => keyOf(other) === keyOf(fix))?.changes ?? [];
    };
    judged.push({ fix, verdict: yield* verdictOnFix(fix, variants, point, ask) });
  }
  return judged;
}

/** What tells one fix from another. Builds may word one import as "Add import from" and as "Update import from". */
function keyOf({ kind, title }: Fix): string {
  return `${kind} ${title.replace(/^(?:Add|Update) import from/, 'import from')}`;
}

function verdictOnFix({ kind = '' }: Fix, variants: Variants, point: Point, ask: AskForEdit): Steps<Verdict> {
  if (ORGANIZES.test(kind)) return organizedImports(variants, point.path, ask);
  const isForWholeFile = kind.startsWith('source');
  return isForWholeFile ? agreedEdit(variants, { path: point.path }, ask) : agreedFix(variants, point, ask);
}
