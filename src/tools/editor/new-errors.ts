import { basename, dirname } from 'node:path';
import { groupBy } from '../../compiler/core/groups';
import { Source } from '../../compiler/core/source';
import { wordsIn } from '../../compiler/javascript/words';
import { isInPackages } from '../../project/files/paths';
import type { CompilerError } from '../type-check/compiler';
import { withheld } from './agreement';
import { type Change, changed, type Verdict } from './changes';
import { gatedMentionsOf, gatedPointsIn, namesIn } from './mentions';
import type { Steps } from './steps';
import type { Variant } from './variant';
import type { Variants } from './variants';

type TypeFault = Pick<CompilerError, 'code' | 'message'>;

/** The `draw` of `export async function draw`. */
const EXPORTED_NAME = /(?<=^export (?:\w+ )*?(?:function\*?|class|const|let|var|enum|type|interface) )[\w$]+/gm;

export type AskForErrors = (variant: Variant, path: string) => Steps<TypeFault[]>;

/**
 * TypeScript's refactorings have faults of their own: Move to a New File forgets an `export { a } from`, for one. The user
 * would see the error at once, were it not in another build. So the files with directives that a refactoring bears on are
 * checked in each variant, before and after.
 */
export function* withoutNewErrors(changes: Change[], variants: Variants, ask: AskForErrors): Steps<Verdict> {
  const { scripts } = variants;
  const touched = [...new Set(changes.map(({ path }) => path))];
  const textAt = (path: string): string => scripts.sourceAt(path)?.text ?? '';
  const replaced = namesIn(changes.map(({ path, start, end }) => textAt(path).slice(start, end)).join(' '));
  const isConcerned = ({ filename, text }: Source): boolean =>
    touched.includes(filename) ||
    (touched.some((path) => text.includes(moduleNameOf(path))) && wordsIn(text).some((word) => replaced.has(word)));
  const paths = variants
    .views()
    .map(({ file }) => file)
    .filter(isConcerned)
    .map(({ filename }) => filename);
  const mentions = gatedMentionsOf(replaced, variants).filter(({ path }) => paths.includes(path));
  if (paths.length === 0) return { changes };
  paths.push(...overlookedUsersOf(replaced, touched, variants).filter((path) => !paths.includes(path)));

  const edited = new Map(touched.map((path) => [path, new Source(changed(textAt(path), path, changes), path)]));
  for (const variant of variants.covering([...gatedPointsIn(touched, variants), ...mentions])) {
    const own = paths.filter((path) => variant.has({ path }));
    const before = yield* errorsIn(own, variant, ask);
    const after = yield* errorsIn(own, variant.withFiles(edited), ask);
    const [, added] = [...after].find(([code, errors]) => errors.length > (before.get(code)?.length ?? 0)) ?? [];
    if (added) return withheld(`In ${variant.description} it would cause the error "${added.at(-1)!.message}"`);
  }
  return { changes };
}

/** The scripts that name an export which is being changed, and are not edited. One may get it through a gated `export *`. */
function overlookedUsersOf(replaced: ReadonlySet<string>, touched: string[], { scripts }: Variants): string[] {
  const textAt = (path: string): string => scripts.sourceAt(path)?.text ?? '';
  const exported = touched
    .flatMap((path) => textAt(path).match(EXPORTED_NAME) ?? [])
    .filter((name) => replaced.has(name));
  const isUser = (path: string): boolean =>
    exported.some((name) => textAt(path).includes(name) && wordsIn(textAt(path)).includes(name));
  return [...scripts.paths()].filter((path) => !touched.includes(path) && !isInPackages(path) && isUser(path));
}

function* errorsIn(paths: string[], variant: Variant, ask: AskForErrors): Steps<Map<number, TypeFault[]>> {
  const errors: TypeFault[] = [];
  for (const path of paths) errors.push(...(yield* ask(variant, path)));
  return groupBy(errors, ({ code }) => code);
}

/** The word by which an import names a file: `chart` for `chart.ts` and for `chart/index.ts`. */
function moduleNameOf(path: string): string {
  const name = basename(path).replace(/\..*/, '');
  return name === 'index' ? basename(dirname(path)) : name;
}
