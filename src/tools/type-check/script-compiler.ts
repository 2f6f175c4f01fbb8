import type * as TypeScript from 'typescript';
import type { Compiler, CompilerError, Serve } from './compiler';

/** TypeScript 5 and 6. A file whose text two builds have in common is parsed and bound once. */
export function scriptCompiler(ts: typeof TypeScript): Compiler {
  const parsed = new Map<string, TypeScript.SourceFile | undefined>();

  const hostFor = (options: TypeScript.CompilerOptions, tsconfig: string, serve: Serve): TypeScript.CompilerHost => {
    const host = ts.createCompilerHost(options);
    const { getSourceFile, readFile } = host;
    return Object.assign(host, {
      jsDocParsingMode: ts.JSDocParsingMode?.ParseForTypeErrors,
      // As in an editor, a referenced project need not have been built.
      useSourceOfProjectReferenceRedirect: () => true,
      readFile: (path: string) => serve(path) ?? readFile(path),
      getSourceFile(...[path, ...rest]: Parameters<typeof getSourceFile>) {
        const key = JSON.stringify([tsconfig, path, serve(path)]);
        if (!parsed.has(key)) parsed.set(key, getSourceFile(path, ...rest));
        return parsed.get(key);
      },
    });
  };

  const errorsOf = (diagnostics: readonly TypeScript.Diagnostic[]): CompilerError[] =>
    diagnostics
      .filter(({ category }) => category === ts.DiagnosticCategory.Error)
      .map(({ file, start = 0, length = 0, code, messageText }) => ({
        path: file?.fileName,
        start,
        end: start + length,
        code,
        message: ts.flattenDiagnosticMessageText(messageText, '\n'),
      }));

  return {
    check(tsconfig, serve) {
      const fatal: TypeScript.Diagnostic[] = [];
      const config = ts.getParsedCommandLineOfConfigFile(tsconfig, undefined, {
        ...ts.sys,
        onUnRecoverableConfigFileDiagnostic: (diagnostic) => fatal.push(diagnostic),
      });
      if (!config) return { errors: errorsOf(fatal), references: [] };
      const { options, fileNames, projectReferences = [] } = config;
      const program = ts.createProgram({
        rootNames: fileNames,
        options,
        projectReferences,
        host: hostFor(options, tsconfig, serve),
        configFileParsingDiagnostics: ts.getConfigFileParsingDiagnostics(config),
      });
      // `tsc` would stop after an error in the options, and leave the code unchecked.
      const errors = errorsOf(ts.getPreEmitDiagnostics(program));
      return { errors, references: projectReferences.map((reference) => ts.resolveProjectReferencePath(reference)) };
    },
    close: () => parsed.clear(),
  };
}
