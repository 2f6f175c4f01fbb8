import type {
  CancellationToken,
  Location,
  LocationLink,
  Position,
  SemanticTokens,
  TextDocumentPositionParams,
  TextEdit,
} from 'vscode-languageserver-protocol';
import { covering } from '../../compiler/core/ranges';
import { formattableIn } from '../../tools/editor/formatting';
import { everywhere, type Find, type Found, isInFile } from '../../tools/editor/search';
import { answerOf, runLater } from '../../tools/editor/steps';
import type { Variant } from '../../tools/editor/variant';
import { pathOf } from './documents';
import type { Handler, Handlers } from './handlers';
import type { Session } from './session';

type Places = Location | (Location | LocationLink)[] | null;

interface Params {
  textDocument?: { uri: string };
  position?: Position;
  /** Of a call hierarchy. */
  item?: { uri: string; selectionRange: { start: Position } };
}

/** The requests that change no code, but for its white space. */
export function navigationHandlers(session: Session): Handlers {
  const forwarded: Handler<Params> = (params, token, method) => {
    const uri = params.textDocument?.uri ?? params.item?.uri;
    const position = params.position ?? params.item?.selectionRange.start;
    if (uri === undefined) return session.forward(session.variants.chosen, method, params, uri, token);
    const variant = session.variants.at(position ? session.pointAt(uri, position) : { path: pathOf(uri) });
    return session.forward(variant, method, params, uri, token);
  };

  const located: Handler<TextDocumentPositionParams> = async (params, token, method) => {
    const point = session.pointAt(params.textDocument.uri, params.position);
    const variant = session.variants.at(point);
    const found = await placesAt(method, session.paramsAt(point, variant), variant, session, token);
    return found.filter((each) => isInFile(each, variant)).map((each) => locationOf(each, session));
  };

  const searched: Handler<TextDocumentPositionParams & { context?: object }> = async (
    { textDocument, position, context },
    token,
    method,
  ) => {
    // The declarations tie the branches together, so they are searched for even where they are not wanted.
    const find = finderFor(method, context ? { context: { includeDeclaration: true } } : {}, session, token);
    const found = await runLater(everywhere(session.variants, session.pointAt(textDocument.uri, position), find));
    const wantsAll = !context || ('includeDeclaration' in context && context.includeDeclaration);
    const uses: Found[] = [];
    for (const place of found) if (wantsAll || !(await isDeclaration(place, session, token))) uses.push(place);
    return uses.map((each) => locationOf(each, session));
  };

  const onRawText: Handler<{ textDocument: { uri: string } }> = (params, token, method) => {
    const path = pathOf(params.textDocument.uri);
    const { variants } = session;
    return variants.anyViewAt(path)
      ? session.askAboutRawText(path, method, params, token)
      : session.ask(variants.chosen, method, params, token);
  };

  const formatted: typeof onRawText = async (params, ...rest) => {
    const path = pathOf(params.textDocument.uri);
    const [mayFormat, positions] = [formattableIn(path, session.variants), session.positionsIn(path)];
    const edits = (await onRawText(params, ...rest)) as TextEdit[] | null;
    return edits?.filter(({ range }) => mayFormat(positions.offsetOf(range.start))) ?? null;
  };

  const tokens: Handler<{ textDocument: { uri: string } }> = async (params, token, method) => {
    const path = pathOf(params.textDocument.uri);
    const variant = session.variants.at({ path });
    const answer = await session.forward<SemanticTokens | null>(
      variant,
      method,
      params,
      params.textDocument.uri,
      token,
    );
    return answer && variant.viewAt(path) ? { data: tokensInFile(answer.data, path, variant, session) } : answer;
  };

  const all = (handler: Handler<never>, ...names: string[]): Handlers =>
    Object.fromEntries(names.map((name) => [name.includes('/') ? name : `textDocument/${name}`, handler]));
  return {
    ...all(
      forwarded,
      'hover',
      'signatureHelp',
      'documentHighlight',
      'inlayHint',
      'prepareCallHierarchy',
      'workspace/symbol',
    ),
    ...all(forwarded, 'callHierarchy/incomingCalls', 'callHierarchy/outgoingCalls'),
    ...all(located, 'definition', 'typeDefinition'),
    ...all(searched, 'references', 'implementation'),
    ...all(tokens, 'textDocument/semanticTokens/full', 'textDocument/semanticTokens/range'),
    // Formatting a projection would delete the directives and the dead code, which are white space there.
    ...all(formatted, 'formatting', 'rangeFormatting', 'onTypeFormatting'),
    ...all(onRawText, 'foldingRange', 'selectionRange', 'documentSymbol'),
  };
}

/** For a request whose answer is a list of places. */
export function finderFor(method: string, more: object, session: Session, token: CancellationToken): Find<Found> {
  return (variant, point) =>
    answerOf(placesAt(method, { ...session.paramsAt(point, variant), ...more }, variant, session, token));
}

async function placesAt(
  method: string,
  params: object,
  variant: Variant,
  session: Session,
  token: CancellationToken,
): Promise<Found[]> {
  const places = await session.ask<Places>(variant, method, params, token);
  return [places ?? []].flat().map((place) => {
    const [uri, range] = 'uri' in place ? [place.uri, place.range] : [place.targetUri, place.targetSelectionRange];
    const path = pathOf(uri);
    return { path, ...session.positionsIn(path, variant).offsetsOf(range) };
  });
}

async function isDeclaration({ path, start }: Found, session: Session, token: CancellationToken): Promise<boolean> {
  const point = { path, offset: start };
  const variant = session.variants.at(point);
  const definitions = await placesAt(
    'textDocument/definition',
    session.paramsAt(point, variant),
    variant,
    session,
    token,
  );
  return definitions.some((each) => each.path === path && each.start === start);
}

function locationOf(found: Found, session: Session): Location {
  return { uri: session.documents.uriOf(found.path), range: session.positionsIn(found.path).rangeOf(found) };
}

/** Each token is five numbers: its line and its column, both counted from the token before, its length, type and modifiers. */
function tokensInFile(data: number[], path: string, variant: Variant, session: Session): number[] {
  const [served, raw] = [session.positionsIn(path, variant), session.positionsIn(path)];
  const result: number[] = [];
  let read: Position = { line: 0, character: 0 };
  let written = read;
  for (let index = 0; index < data.length; index += 5) {
    const [down = 0, right = 0, length = 0, ...kind] = data.slice(index, index + 5);
    read = { line: read.line + down, character: down === 0 ? read.character + right : right };
    const start = served.offsetOf(read);
    if (!covering(variant.viewAt(path)!.own, { start, end: start + length })) continue;
    const { line, character } = raw.positionOf(start);
    result.push(
      line - written.line,
      line === written.line ? character - written.character : character,
      length,
      ...kind,
    );
    written = { line, character };
  }
  return result;
}
