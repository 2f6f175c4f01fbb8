import type { Output } from '../../compiler/pipeline/preprocess';
import type { Build } from '../config/build';

export type Destination =
  | { kind: 'stream'; print(bytes: Buffer): void }
  | { kind: 'file'; path: string }
  | { kind: 'folder'; path: string }
  | { kind: 'in-place' };

/** What to make of a project's files, and where to put the results. */
export interface Job {
  build: Build;
  output: Output;
  sourceMap: boolean;
  destination: Destination;
}
