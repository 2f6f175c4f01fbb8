import { basename } from 'node:path';
import type { BuiltFile } from '../built-files';

// Code that a bundler or a framework writes by itself holds nothing of the project's, and often has no map.

/** Such as `webpack/runtime/global`, `\0rolldown/runtime.js` or `<define:process>`. */
const SOURCE = /\0|^<|\b(?:webpack|rspack|turbopack|rolldown|vite)[/\]]|\[turbopack\]|\.svelte-kit\/generated\//;
const CHUNK_NAME = /^(?:rolldown-runtime|preload-helper|_commonjsHelpers|_plugin-vue_export-helper)[-.]/;
/** SvelteKit names all chunks by their hashes. */
const PRELOAD_HELPER = 'vite:preloadError';
const LONGEST_HELPER = 4000;

/** For a name in the `sources` of a map. */
export function isToolsOwn(name: string): boolean {
  return SOURCE.test(name);
}

export function isToolsChunk(file: BuiltFile): boolean {
  const text = file.bytes();
  if (text.length > LONGEST_HELPER) return false;
  // A small app that holds the helper has an `import()` too.
  return CHUNK_NAME.test(basename(file.path)) || (text.includes(PRELOAD_HELPER) && !/\bimport\s*\(/.test(text));
}
