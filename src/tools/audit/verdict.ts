import { relative } from 'node:path';
import type { Note } from '../../compiler/core/diagnostics';
import type { ByteEvidence } from './byte-evidence';
import type { Copies } from './copies';
import type { Loss } from './losses';
import type { MapEvidence } from './maps/evidence';
import type { ReceiptEvidence } from './receipt-evidence';
import type { Sighting, TextEvidence } from './text-evidence';

export interface Evidence {
  receipt: ReceiptEvidence;
  maps: MapEvidence;
  text: TextEvidence;
  bytes: ByteEvidence;
  copies: Copies;
}

const REDACT = 'The source map holds the removed text. Set `redact: true` in hashif.config, or do not ship the map.';
const ANOTHER_WAY =
  'By the receipt it was not in the copy, so look for another origin, such as a test, a variable or a cache. If that is harmless, reword one of the two.';

const REMEDIES: Record<Loss['kind'], string> = {
  branch: 'Build again with `hashif run`, or without caches, and see that this file passes through hashif.',
  absent: 'Build with `hashif run`, which leaves it out.',
  orphan: 'Find what has brought it in, or name it in `only`. If a build starts at it, name it in `entry`.',
  idle: 'Put its import under the same `#if` as its use. `hashif check` shows where.',
};

/** The losses that have shipped, and the `suspects`, of which one has. */
export function leaksAmong(losses: Loss[], evidence: Evidence): { leaks: Map<Loss, Note>; suspects: Set<Loss> } {
  const leaks = new Map<Loss, Note>();
  for (const loss of losses) {
    const note = leakBySearch(loss, evidence) ?? leakByReceipt(loss, evidence);
    if (note) leaks.set(loss, note);
  }
  // Many blocks open with the same comment, so it does not tell which of them has shipped. It is reported only for a built
  // file that has no other finding, but none of those blocks counts as verified.
  const accused = new Set(Array.from(leaks.values(), ({ details }) => details!.output));
  const suspects = new Set<Loss>();
  for (const loss of losses.filter((each) => !leaks.has(each))) {
    const sighting = evidence.text.sightingOfComment(loss);
    if (!sighting) continue;
    suspects.add(loss);
    if (!accused.has(sighting.file.path)) leaks.set(loss, leakByText(loss, sighting));
    accused.add(sighting.file.path);
  }
  return { leaks, suspects };
}

/** Source maps come first, and then the bytes of whole files. Text serves where those say nothing. */
function leakBySearch(loss: Loss, { maps, text, bytes, receipt }: Evidence): Note | undefined {
  const isMapped = maps.leaks.has(loss);
  const output = maps.leaks.get(loss) ?? bytes.leaks.get(loss);
  const sighting = text.sightingOf(loss);
  if (sighting && (output === undefined || output === sighting.file.path))
    return leakByText(loss, sighting, receipt.showsAbsent(loss) ? ANOTHER_WAY : undefined);
  const quoting = maps.quoted.get(loss);
  if (output === undefined)
    return quoting === undefined
      ? undefined
      : leak(loss, `it is in ${quoting}`, { output: quoting, evidence: 'map' }, REDACT);
  const finding = isMapped ? `a source map leads from ${output} into it` : `it is in ${output}`;
  return leak(loss, finding, { output, evidence: isMapped ? 'map' : 'bytes' });
}

function leakByText(loss: Loss, { witness, file: { path: output } }: Sighting, advice?: string): Note {
  const remedy = output.endsWith('.map') && loss.kind === 'branch' ? REDACT : advice;
  return leak(loss, `${JSON.stringify(witness)} is in ${output}`, { output, witness, evidence: 'text' }, remedy);
}

function leakByReceipt(loss: Loss, { receipt }: Evidence): Note | undefined {
  const holder = receipt.holderOf(loss);
  if (!holder) return undefined;
  const output = relative('.', holder.path);
  const maker = receipt.strangers.includes(holder) ? `as the build \`${holder.build}\`` : 'with other symbols';
  const finding = `\`hashif run\` has made ${output} ${maker}, which has it`;
  return leak(loss, finding, { output, evidence: 'receipt' }, 'Run it again for this build.');
}

function leak(loss: Loss, finding: string, details: Note['details'], remedy = REMEDIES[loss.kind]): Note {
  const { source, offset, claim } = loss;
  return { severity: 'error', code: 'leak', message: `${claim}, but ${finding}. ${remedy}`, source, offset, details };
}
