import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { BOM } from '../../core/lines';
import { syntaxOf } from '../../javascript/parse';
import { parseId, type Processor } from './processor';

// The parts that webpack and Rspack have in common.

interface Hook<T> {
  tap(name: string, listener: (value: T) => void): void;
}

interface Resolution {
  request: string;
  dependencyType?: string;
  createData?: { loaders?: { loader: string; options?: unknown }[] };
}

interface Cache {
  type?: string;
  version?: string;
}

interface Compiler {
  context: string;
  options: { module: { rules: object[] }; cache?: Cache | boolean; experiments?: { cache?: Cache | boolean } };
  hooks: { normalModuleFactory: Hook<{ hooks: { beforeResolve: Hook<Resolution>; afterResolve: Hook<Resolution> } }> };
}

const LOADER = require.resolve('./webpack-loader');

export function webpackFamily(processor: Processor): { apply(compiler: object): void } {
  const apply = (compiler: object): void => {
    const { context, options, hooks } = compiler as Compiler;
    const { fingerprint } = processor;
    processor.setRoot(context);
    // The last of the `pre` rules is the first to run.
    options.module.rules.push({
      enforce: 'pre',
      use: ({ resource = '', resourceQuery = '' }: Record<string, string | undefined>) =>
        takes(resource + resourceQuery, processor)
          ? [{ loader: LOADER, ident: `hashif-${fingerprint}`, options: { processor } }]
          : [],
    });
    for (const cache of [options.cache, options.experiments?.cache]) {
      const persists = typeof cache === 'object' && (cache.type === 'filesystem' || cache.type === 'persistent');
      if (persists) cache.version = `${cache.version ?? ''}|hashif-${fingerprint}`;
    }
    hooks.normalModuleFactory.tap('hashif', (factory) => {
      factory.hooks.beforeResolve.tap('hashif', treatTagAsScript);
      factory.hooks.afterResolve.tap('hashif', keepTemplateLoader);
    });
  };
  return { apply };
}

function takes(id: string, processor: Processor): boolean {
  const { path, tag } = parseId(id);
  if (tag !== undefined) return path.endsWith('.js');
  return processor.isOurs(path) && (syntaxOf(path) !== undefined || isSafeToLoad(path, processor));
}

/** A loader gets a file as UTF-8 without its byte-order mark, and changes how html-webpack-plugin reads a page. */
function isSafeToLoad(path: string, processor: Processor): boolean {
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch {
    // A virtual module.
    return processor.wants(path);
  }
  const text = bytes.toString();
  if (processor.wants(path) && isUtf8(bytes) && !text.startsWith(BOM) && !/\.html?$/i.test(path)) return true;
  const isUtf16 = /^(?:fffe|feff)/.test(bytes.toString('hex', 0, 2));
  return (isUtf16 || !bytes.includes(0)) && processor.mayHaveDirectives(text.replaceAll('\0', ''));
}

/** `./buttons.html?tag=A` becomes a script, so the user's rules for HTML must not apply to it. */
function treatTagAsScript(resolution: Resolution): void {
  const { path, tag } = parseId(resolution.request);
  if (tag !== undefined && !resolution.request.includes('!') && resolution.dependencyType !== 'url') {
    resolution.request = `${path}.js?tag=${encodeURIComponent(tag)}!=!${resolution.request}`;
  }
}

/** html-webpack-plugin's loader stands back if there is any other, expecting that one to make a script of the page. */
function keepTemplateLoader({ createData }: Resolution): void {
  const [first, second, ...others] = createData?.loaders ?? [];
  const isPair =
    first && second && others.length === 0 && /html-webpack-plugin/.test(first.loader) && second.loader === LOADER;
  if (isPair) first.options = 'force=true';
}
