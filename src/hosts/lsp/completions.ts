import type {
  CancellationToken,
  CompletionItem,
  CompletionList,
  CompletionParams,
} from 'vscode-languageserver-protocol';
import { agreedFix } from '../../tools/editor/added-imports';
import type { Change } from '../../tools/editor/changes';
import { answerOf, runLater } from '../../tools/editor/steps';
import type { Variant } from '../../tools/editor/variant';
import type { Point } from '../../tools/editor/variants';
import { changesIn, textEditsOf } from './edits';
import type { Handlers } from './handlers';
import type { Session } from './session';

type Completions = CompletionList | CompletionItem[] | null;

/** Completions, with the imports that they bring along. */
export function completionHandlers(session: Session): Handlers {
  /** Where the list was asked for whose items the editor now wants to know more of. */
  let listedAt: Point | undefined;

  /** A variant lists no import of a name that it has already, or that its module does not export. */
  const importsIn = async (
    variant: Variant,
    point: Point,
    item: CompletionItem,
    token: CancellationToken,
  ): Promise<Change[] | undefined> => {
    const params = session.paramsAt(point, variant);
    const same = itemsOf(await session.ask<Completions>(variant, 'textDocument/completion', params, token)).find(
      (each) => each.label === item.label && sourceOf(each) === sourceOf(item),
    );
    const resolved = same && (await session.ask<CompletionItem>(variant, 'completionItem/resolve', same, token));
    return resolved && changesIn(params.textDocument.uri, resolved.additionalTextEdits ?? [], variant, session);
  };

  return {
    async 'textDocument/completion'(params: CompletionParams, token, method) {
      const { uri } = params.textDocument;
      listedAt = session.pointAt(uri, params.position);
      const answer = await session.forward<Completions>(session.variants.at(listedAt), method, params, uri, token);
      // Edits elsewhere in the file are offered only once they are checked, which is when their item is resolved.
      for (const item of itemsOf(answer)) delete item.additionalTextEdits;
      return answer;
    },

    async 'completionItem/resolve'(item: CompletionItem, token, method) {
      const point = listedAt;
      if (!point) return item;
      const { variants } = session;
      const first = variants.at(point);
      const uri = session.documents.uriOf(point.path);
      const { additionalTextEdits = [], ...details } = await session.ask<CompletionItem>(first, method, item, token);
      const proposal = changesIn(uri, additionalTextEdits, first, session);
      const verdict = await runLater(
        agreedFix(variants, point, (variant) =>
          answerOf(variant === first ? proposal : importsIn(variant, point, item, token)),
        ),
      );
      if ('reason' in verdict) return { ...details, detail: verdict.reason };
      return verdict.changes.length > 0
        ? { ...details, additionalTextEdits: textEditsOf(verdict.changes, session) }
        : details;
    },
  };
}

function itemsOf(completions: Completions): CompletionItem[] {
  return Array.isArray(completions) ? completions : (completions?.items ?? []);
}

/** The module that an item would be imported from. */
function sourceOf({ data }: CompletionItem): unknown {
  return (data as { source?: unknown } | undefined)?.source;
}
