#!/usr/bin/env node
import { realPathOf } from '../../project/files/stats';
import { main } from './main';

// Elsewhere the working directory is its real path. On Windows it is as it was typed: in any letters, or through a junction.
if (process.platform === 'win32') process.chdir(realPathOf('.'));

// A reader that has seen enough, such as `head`, is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

void main(process.argv.slice(2)).then((code) => (process.exitCode = code));
