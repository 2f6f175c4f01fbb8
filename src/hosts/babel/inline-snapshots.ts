import type { PassOptions } from './compilation';

const JEST_SNAPSHOT = /[\\/]jest-snapshot[\\/]/;
/** Babel's own calls stand between its caller and a plugin. There are about 30 of them. */
const FRAMES = 100;

/**
 * Whether Jest is parsing a test file in order to write an inline snapshot. It prints a part of that tree back into the
 * file, so a pruned tree would cost the user code. Jest does not tell Babel who calls, so only the stack shows it.
 */
export function isWritingSnapshot({ caller }: PassOptions): boolean {
  if (caller || process.env.JEST_WORKER_ID === undefined) return false;
  const { prepareStackTrace, stackTraceLimit } = Error;
  try {
    Error.stackTraceLimit = FRAMES;
    Error.prepareStackTrace = (_, frames) => frames.map((frame) => frame.getFileName()).join('\n');
    return JEST_SNAPSHOT.test(new Error().stack!);
  } finally {
    Object.assign(Error, { prepareStackTrace, stackTraceLimit });
  }
}
