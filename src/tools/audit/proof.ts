import { MEDIA } from './built-files';
import type { Detours } from './detours';
import type { Loss } from './losses';
import type { Trace } from './traces';
import type { Evidence } from './verdict';

/** What shows that a loss is absent, or else a sentence that says why nothing does. */
export type Proof = { evidence: 'receipt' | 'bytes' | 'text' | 'map' } | { doubt: string };

/** For a loss of which no search has found anything. */
export function proofOf(loss: Loss, evidence: Evidence, detours: Detours): Proof {
  const { receipt, bytes, copies, text, maps } = evidence;
  const detour = detours.of(loss.path);
  if (!detour && receipt.showsAbsent(loss)) return { evidence: 'receipt' };
  const isPicture = MEDIA.test(loss.path);
  const isAbsentByBytes = isPicture ? bytes.showsAbsent(loss) && !text.unreadable : copies.showAbsent(loss);
  if (!detour && isAbsentByBytes) return { evidence: 'bytes' };
  if (text.unreadable)
    return { doubt: `${text.unreadable.path} is not text, and could hold any code in another form.` };

  const parts = loss.traces();
  const isMissing = ({ kind, text: string }: Trace): boolean => kind === 'string' && text.lacks(string);
  const open = parts.filter((traces) => !traces.some(isMissing));
  if (parts.length > 0 && open.length === 0) return { evidence: 'text' };
  const doubt = detour ?? (maps.isEmpty ? NO_TRACE : doubtOfMaps(loss, open, evidence));
  return doubt === undefined ? { evidence: 'map' } : { doubt };
}

const NO_TRACE =
  'Some of the removed code has no text that a minifier must keep, so a search cannot show that it is absent.';

/** `open` are the parts of the loss that no string has cleared. */
function doubtOfMaps(loss: Loss, open: Trace[][], { receipt, maps, text, copies }: Evidence): string | undefined {
  const { filename } = loss.source;
  if (maps.fits.get(loss.path) === false) return `A source map does not fit the text of ${filename}.`;
  if (copies.hasDeclarations) return `A declaration file may have a part of ${filename}.`;
  // No code of the copy uses an orphan, so nothing can have inlined it. It could only have shipped as a module of its own.
  if ((loss.kind === 'orphan' || loss.kind === 'idle') && loss.medium === 'script' && receipt.areOfThisBuild)
    return maps.untraced && `${maps.untraced} has no source map that can be used.`;

  const isMissing = ({ kind, text: name }: Trace): boolean => kind === 'global' && !text.words().has(name);
  if (!open.every((traces) => traces.some(isMissing)) || loss.ranges.length === 0) return NO_TRACE;
  // A module that a minifier has inlined can vanish from the map.
  return maps.fits.has(loss.path) ? undefined : `No source map lists ${filename}.`;
}
