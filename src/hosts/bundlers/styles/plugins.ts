import { HashifError } from '../../../compiler/core/diagnostics';
import type { ReadStyle } from './sass';

interface LessManager {
  addPreProcessor(processor: {
    process(text: string, extra: { fileInfo: { filename: string; rootFilename: string } }): string;
  }): void;
}

/** Applies the directives of the files that Less imports. */
export function lessPlugin(read: ReadStyle): object {
  return {
    install: (_less: unknown, manager: LessManager) =>
      manager.addPreProcessor({
        process: (text, { fileInfo }) =>
          fileInfo.filename === fileInfo.rootFilename ? text : read(text, fileInfo.filename),
      }),
  };
}

type ParseCss = (text: string | { toString(): string }, options: { from?: string }) => CssRoot;

interface CssRoot {
  source?: { input: { css: string; file?: string } };
  nodes: unknown[];
  clone(overrides: object): {
    toResult(): { processor: { process(...input: Parameters<ParseCss>): { root: CssRoot } } };
  };
  removeAll(): { append(nodes: unknown[]): void };
}

interface CssResult {
  root: CssRoot;
  processor: { plugins: unknown[] };
  opts: { parser?: ParseCss | { parse: ParseCss }; syntax?: { parse?: ParseCss } };
}

/** Applies the directives of the files that postcss-import and `composes` read. */
export function postcssPlugin(read: ReadStyle, isEntry: (path: string) => boolean): object {
  const plugin = {
    postcssPlugin: 'hashif',
    // This runs before any plugin has begun. postcss-import parses each file with the parser of the options.
    prepare({ root, opts, processor }: CssResult): object {
      const given = opts.syntax?.parse ?? opts.parser;
      const parse = given === undefined ? parserOfRoot(root) : 'parse' in given ? given.parse : given;
      const faults: unknown[] = [];
      const parser: ParseCss = (text, { from }) => {
        try {
          return parse(from ? read(String(text), from) : text, { from });
        } catch (error) {
          // postcss-import would go on to parse the file as it is, with all its branches.
          if (!(error instanceof HashifError)) throw error;
          faults.push(error);
          return parse('', { from });
        }
      };
      Object.assign(opts, { parser, syntax: opts.syntax && { ...opts.syntax, parse: parser } });
      const { css, file } = root.source?.input ?? {};
      const live = css && file && !isEntry(file) ? read(css, file) : css;
      if (live !== css) root.removeAll().append(parse(live!, { from: file! }).nodes);
      return {
        // postcss-modules reads what is composed with the plugins that come before it, and Vite puts it first.
        Once(): void {
          processor.plugins = [plugin, ...processor.plugins.filter((other) => other !== plugin)];
        },
        OnceExit(): void {
          if (faults[0]) throw faults[0];
        },
      };
    },
  };
  return plugin;
}

/** PostCSS's own parser, without loading a second copy of PostCSS. */
function parserOfRoot(root: CssRoot): ParseCss {
  return (text, options) => root.clone({ nodes: [] }).toResult().processor.process(text, options).root;
}
