import type { Linter } from 'eslint';
import { mayHaveDirectives } from '../../compiler/1-scan/languages';
import type { Context } from '../../compiler/3-plan/types';
import { originalOf } from '../../project/config/copy-marker';
import { sourceOnDisk } from '../../project/files/read';

// Two cases in which a message comes from a text that has not passed through the processor.

/** In a copy of `hashif run`, nothing shows what the other builds need, and removed text has left empty lines. */
export function isOneEdition(path: string, context: Context): boolean {
  return hasDirectives(originalOf(path), context);
}

/** eslint-plugin-import parses imported files by itself, with all branches. Their true faults are told when they are linted. */
export function isAboutRawImport({ message }: Linter.LintMessage, path: string, context: Context): boolean {
  const specifier = /^Parse errors in imported module '([^']+)'/.exec(message)?.[1];
  if (specifier === undefined) return false;
  const { Resolver } = require('../../project/graph/resolver') as typeof import('../../project/graph/resolver');
  const resolution = new Resolver().resolve({ kind: 'module', specifier, offset: 0 }, path);
  return typeof resolution === 'object' && hasDirectives(resolution.path, context);
}

function hasDirectives(path: string | undefined, context: Context): boolean {
  const source = path === undefined ? undefined : sourceOnDisk(path);
  return source !== undefined && mayHaveDirectives(source, context);
}
