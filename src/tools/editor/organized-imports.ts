import type { Statement } from '@babel/types';
import { spacesFor } from '../../compiler/core/lines';
import { covering, type Range, subtract, textOf, touches } from '../../compiler/core/ranges';
import { Source } from '../../compiler/core/source';
import { splice } from '../../compiler/core/splicer';
import { LENIENT, parserFor, syntaxOf, tryParse } from '../../compiler/javascript/parse';
import { wordsIn } from '../../compiler/javascript/words';
import { mayHaveJsx } from '../type-check/false-errors';
import { spansOf } from '../../compiler/core/spans';
import { type AskForEdit, obstacleIn, withheld } from './agreement';
import { placed, type Verdict } from './changes';
import { gatesOf } from './gates';
import { gatedPointsIn } from './mentions';
import type { Steps } from './steps';
import type { Served } from './variant';
import type { Variants } from './variants';

/**
 * Organises the imports and exports that every build has. The builds would never agree on this, since each uses other
 * names. So one is asked, about a text in which the gated statements are missing and every other build's names are used.
 */
export function* organizedImports(variants: Variants, path: string, ask: AskForEdit): Steps<Verdict> {
  const variant = variants.at({ path });
  const view = variant.viewAt(path);
  const obstacle = obstacleIn([path], variants);
  if (obstacle) return obstacle;
  if (!view) return { changes: (yield* ask(variant)) ?? [] };

  const statements = tryParse(view.text, parserFor(syntaxOf(path)!), LENIENT)?.program.body;
  if (!statements) return { reason: 'hashif organises no imports until the syntax error in this file is mended.' };
  const gates = gatesOf(view);
  const isShared = (range: Range): boolean => covering(view.own, range) !== undefined && !touches(gates, range);
  const gated = (statements.filter(isOrganized) as Range[]).filter((statement) => !isShared(statement));
  const blanks = gated.map(({ start, end }) => ({ start, end, text: spacesFor(view.text, { start, end }) }));

  const elsewhere = textElsewhere(view, variants);
  const used = new Set(wordsIn(`${elsewhere}\n${textOf(view.text, gated, ' ')}`));
  // TypeScript knows which names JSX needs, and keeps them if it sees some.
  const jsx = mayHaveJsx(elsewhere, path) ? '<><a /></>;' : '';
  // An export list may name values and types alike. Within a block, TypeScript does not organise it along with the others.
  const list = [...used].filter((name) => !/^\d/.test(name)).map((name, index) => `${name} as _${index}`);
  const text = `${splice(new Source(view.text, path), blanks).text}\n;{ export { ${list.join(', ')} }; }${jsx}`;

  const changes = placed((yield* ask(variant.serving(path, text))) ?? [], variant);
  return changes?.every((change) => change.path === path && !touches(gates, change))
    ? { changes }
    : withheld('It would move an import across a directive');
}

function isOrganized(statement: Statement): boolean {
  if (statement.type === 'ExportNamedDeclaration') return !statement.declaration;
  return statement.type === 'ImportDeclaration' || statement.type === 'ExportAllDeclaration';
}

/** What this view lacks of the file, and what a directive adds to it in any variant. */
function textElsewhere(view: Served, variants: Variants): string {
  const { file } = view;
  const added = variants.covering(gatedPointsIn([file.filename], variants)).flatMap((variant) => {
    const { result = file } = variant.viewOf(file) ?? {};
    return spansOf(result).filter(({ source, copied }) => source !== file || !copied);
  });
  const addedText = added.map(({ text }) => text).join('');
  const lacking = subtract({ start: 0, end: file.text.length }, view.own).flatMap((range) =>
    subtract(range, view.directives),
  );
  return `${textOf(file.text, lacking, '\n')}\n${addedText}`;
}
