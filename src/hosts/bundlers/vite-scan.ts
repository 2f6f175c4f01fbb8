import { readFileSync } from 'node:fs';
import { knownLanguageOf } from '../../compiler/1-scan/languages';
import { Source } from '../../compiler/core/source';
import { syntaxOf } from '../../compiler/javascript/parse';
import { type Import, importsIn } from '../../project/graph/imports';
import type { Transformer } from '../../tools/transform/transformer';

const SCANNED = /\.(?:[cm]?[jt]sx?|html|vue|svelte|astro)$/;
/** The `<script src>` that Vite follows, unlike that of a classic script. */
const MODULE_TAG = /<script\b(?=[^>]{0,1000}\b(?:type=["']?module|setup|lang=))[^>]{0,1000}?\ssrc=["']?([^"'\s>]+)/gi;

/**
 * Vite looks for dependencies, and bundles them, with a bundler of its own that skips the user's plugins. These
 * `optimizeDeps` options show it the live code only. The fingerprint in the name makes it start afresh with new symbols.
 */
export function optimizerOptions(transformer: Transformer, usesRolldown: boolean): object {
  const name = `hashif-${transformer.fingerprint}`;
  if (usesRolldown) {
    const load = (id: string): object | null => {
      const live = liveCode(id, transformer);
      return live ? { code: live.code, moduleType: live.loader } : null;
    };
    return { rolldownOptions: { plugins: [{ name, load }] } };
  }
  const setup = (build: {
    onLoad(options: object, callback: (args: { path: string }) => object | undefined): void;
  }): void =>
    build.onLoad({ filter: SCANNED }, ({ path }) => {
      const live = liveCode(path, transformer);
      return live && { contents: live.code, loader: live.loader };
    });
  return { esbuildOptions: { plugins: [{ name, setup }] } };
}

function liveCode(path: string, transformer: Transformer): { code: string; loader: string } | undefined {
  if (!SCANNED.test(path) || !transformer.wants(path)) return undefined;
  const code = transformer.process(new Source(readFileSync(path, 'utf8'), path))?.code;
  if (code === undefined) return undefined;
  if (syntaxOf(path)) return { code, loader: /[jt]sx?$/.exec(path)![0] };
  const imports = importsOfPage(code, path).map((source) => `import ${JSON.stringify(source)};\n`);
  return { code: `${imports.join('')}export default {};\n`, loader: 'js' };
}

function importsOfPage(page: string, path: string): string[] {
  const ofTags = Array.from(page.replace(/<!--[^]*?-->/g, '').matchAll(MODULE_TAG), (match) => match[1]!);
  const ofScripts = importsIn(page, knownLanguageOf(path, { languages: {} })!).filter(isFollowedByVite);
  return [...ofTags, ...ofScripts.map(({ specifier }) => specifier)];
}

function isFollowedByVite({ kind, isType, callee }: Import): boolean {
  return kind === 'module' && !isType && (callee === undefined || callee === 'import');
}
