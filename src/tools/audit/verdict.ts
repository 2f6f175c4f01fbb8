import type { Note } from '../../compiler/core/diagnostics';
import type { ByteEvidence } from './byte-evidence';
import type { Loss } from './losses';
import type { MapEvidence } from './maps/evidence';
import type { Explains, Sighting, TextEvidence } from './text-evidence';

export interface Evidence {
  maps: MapEvidence;
  text: TextEvidence;
  bytes: ByteEvidence;
}

/** Each loss is in one of the three. */
export interface Verdict {
  leaks: Note[];
  verified: Loss[];
  unverified: Loss[];
}

const REMEDIES: Record<Loss['kind'], string> = {
  branch: 'Build again with `hashif run`, or without caches, and see that this file passes through hashif.',
  absent: 'Build with `hashif run`, which leaves it out.',
  orphan: 'Find what has brought it in, or name it in `only`. If a build starts at it, name it in `entry`.',
};

/** Source maps come first, and then the bytes of whole files. Text serves where those say nothing. */
export function verdictOn(losses: Loss[], { maps, text, bytes }: Evidence): Verdict {
  const explains: Explains = (loss, file, offset) => !maps.doubts.unfit.has(loss) && maps.explains(file, offset);
  const leaks = new Map<Loss, Note>();
  for (const loss of losses) {
    const output = maps.leaks.get(loss) ?? bytes.leaks.get(loss);
    const sighting = text.sightingOf(loss, maps.leaks.has(loss) ? () => false : explains);
    if (sighting && (output === undefined || output === sighting.file.path))
      leaks.set(loss, leakByText(loss, sighting));
    else if (output !== undefined)
      leaks.set(
        loss,
        leak(loss, maps.leaks.has(loss) ? `a source map leads from ${output} into it` : `it is in ${output}`, output),
      );
  }
  // Many blocks open with the same comment, so it does not tell which of them has shipped. It is reported only for a built
  // file that has no other finding, but none of those blocks counts as verified.
  const accused = new Set(Array.from(leaks.values(), ({ details }) => details!.output));
  const suspects = new Set<Loss>();
  for (const loss of losses.filter((each) => !leaks.has(each))) {
    const sighting = text.sightingOfComment(loss);
    if (!sighting) continue;
    suspects.add(loss);
    if (!accused.has(sighting.file.path)) leaks.set(loss, leakByText(loss, sighting));
    accused.add(sighting.file.path);
  }

  const absentPictures = bytes.absentOnes();
  const isVerified = (loss: Loss): boolean =>
    !suspects.has(loss) && (maps.showsAbsent(loss) || absentPictures.has(loss) || text.showsAbsent(loss));
  const open = losses.filter((loss) => !leaks.has(loss));
  return {
    leaks: [...leaks.values()],
    verified: open.filter(isVerified),
    unverified: open.filter((loss) => !isVerified(loss)),
  };
}

function leakByText(loss: Loss, { witness, file }: Sighting): Note {
  const note = leak(loss, `${JSON.stringify(witness)} is in ${file.path}`, file.path);
  return { ...note, details: { ...note.details, witness } };
}

function leak({ source, offset, claim, kind }: Loss, evidence: string, output: string): Note {
  const remedy =
    output.endsWith('.map') && kind === 'branch'
      ? 'The source map holds the removed text. Set `redact: true` in hashif.config, or do not ship the map.'
      : REMEDIES[kind];
  return {
    severity: 'error',
    code: 'leak',
    message: `${claim}, but ${evidence}. ${remedy}`,
    source,
    offset,
    details: { output },
  };
}
