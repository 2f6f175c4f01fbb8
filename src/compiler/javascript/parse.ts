import type { ParseResult, ParserOptions, ParserPlugin } from '@babel/parser';
import type { File } from '@babel/types';
import { HashifError, messageOf } from '../core/diagnostics';
import { babelParser } from '../core/lazy';
import type { Position, Source } from '../core/source';

/** Lets faults pass that leave the tree whole, such as a name declared twice. */
export const LENIENT = { lenient: true };

export type ParseScript = (text: string, mode?: typeof LENIENT) => File;

export type Syntax = 'js' | 'ts' | 'tsx';

const PLUGINS: Record<Syntax, ParserPlugin[]> = { js: ['jsx', 'flow'], ts: ['typescript'], tsx: ['jsx', 'typescript'] };
const PROPOSALS: ParserPlugin[] = [
  'decoratorAutoAccessors',
  'deferredImportEvaluation',
  'exportDefaultFrom',
  'sourcePhaseImports',
  'deprecatedImportAssert',
];

/** Faults that depend on how a file is built or run, which only its own toolchain knows. */
const NOT_OURS = /^(?:UnsupportedParameterDecorator|DeclarationMissingInitializer|InvalidEscapeSequenceTemplate)$/;

export function syntaxOf(filename: string): Syntax | undefined {
  const extension = /\.([cm]?[jt]s|[jt]sx)$/i.exec(filename)?.[1]!.toLowerCase();
  return (extension && (extension === 'tsx' ? 'tsx' : extension.endsWith('ts') ? 'ts' : 'js')) || undefined;
}

/** A parser for hosts that have no Babel configuration. It accepts what any common toolchain does. */
export function parserFor(syntax: Syntax): ParseScript {
  const options: ParserOptions = {
    sourceType: 'unambiguous',
    plugins: [...PLUGINS[syntax], ...PROPOSALS, 'decorators'],
    errorRecovery: true,
    attachComment: false,
    allowReturnOutsideFunction: true,
    allowUndeclaredExports: true,
  };
  return (text, mode) => {
    const tree = parseWithDecorators(text, options);
    const fault = !mode?.lenient && tree.errors?.find(({ reasonCode }) => !NOT_OURS.test(reasonCode));
    if (fault) throw fault;
    return tree;
  };
}

/** Parses what stands in a binding or in braces: one expression or, as a handler may have, statements. */
export const parseFragment: ParseScript = (text, mode) => {
  try {
    const expression = babelParser().parseExpression(text, {
      plugins: PLUGINS.tsx,
      errorRecovery: true,
      attachComment: false,
    });
    const range = { start: 0, end: text.length };
    const statement = { type: 'ExpressionStatement', start: expression.start, end: expression.end, expression };
    return { type: 'File', program: { type: 'Program', ...range, body: [statement] } } as unknown as File;
  } catch {
    return parserFor('tsx')(text, mode);
  }
};

function parseWithDecorators(text: string, options: ParserOptions): ParseResult {
  const { parse } = babelParser();
  try {
    return parse(text, options);
  } catch (error) {
    // The older decorators allow more after the `@`.
    if (text[offsetOf(error)] === undefined || !/^\s*@/m.test(text)) throw error;
    return parse(text, {
      ...options,
      plugins: options.plugins!.map((name) => (name === 'decorators' ? 'decorators-legacy' : name)),
    });
  }
}

/** An error that a lenient parse has let pass. */
export interface RecoveredError {
  reasonCode: string;
  loc: Position;
  details?: { identifierName?: string; exportName?: string };
}

export function recoveredErrors(tree: File): RecoveredError[] {
  return (tree as { errors?: RecoveredError[] }).errors ?? [];
}

export function offsetOf(error: unknown): number {
  const { pos, loc } = error as { pos?: number; loc?: { index?: number } };
  return loc?.index ?? pos ?? 0;
}

/** Parses a derived text. A fault is placed in the file that it came from. */
export function parseSource(source: Source, parse: ParseScript, mode?: typeof LENIENT): File {
  try {
    return parse(source.text, mode);
  } catch (error) {
    const message =
      error instanceof RangeError
        ? 'The code nests too deeply to parse.'
        : messageOf(error).replace(/ \(\d+:\d+\)$/, '');
    throw new HashifError('syntax', message, { source, offset: Math.min(offsetOf(error), source.text.length) });
  }
}

export function tryParse(text: string, parse: ParseScript, mode?: typeof LENIENT): File | undefined {
  try {
    return parse(text, mode);
  } catch {
    return undefined;
  }
}
