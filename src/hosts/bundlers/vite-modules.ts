import { join } from 'node:path';
import { Source } from '../../compiler/core/source';
import { syntaxOf } from '../../compiler/javascript/parse';
import { sourceOnDisk } from '../../project/files/read';
import { OR_USE_RUN, USE_RUN } from '../../tools/transform/advice';
import type { Channel } from '../../tools/transform/channel';
import type { Transformer } from '../../tools/transform/transformer';
import { parseId } from './ids';
import { STYLE } from './styles/unreached';

const KIT_GENERATED = /[\\/]generated[\\/].*\b(?:server|internal|error-template)\.js$/;
const KIT_TEMPLATE = /^(\s*(?:app:|error:|export default) \(\{[^}]*\}\) => )(".*")(?=[,;]?$)/gm;
const KIT_VALUE = /" \+ (?:\w+|\(env\[.*?\] \?\? ""\)) \+ "/g;

const ASTRO = `Astro renders Markdown by itself. Write it as MDX. ${OR_USE_RUN}`;

/** The modules of Vite and its frameworks that are not the text of their file. Returns `undefined` for all others. */
export function interceptModule(
  transformer: Transformer,
  channel: Channel,
  code: string,
  id: string,
): object | null | undefined {
  const { path, query } = parseId(id);
  if (KIT_GENERATED.test(path) && code.search(KIT_TEMPLATE) >= 0)
    return { code: withLiveTemplate(transformer, channel, code), map: null };
  if (id.includes('astro:data-layer-content')) {
    transformer.report(
      new Source(code.replaceAll('\\n', '\n').replaceAll('\\u003C', '<'), 'content collections.html'),
      channel,
      ASTRO,
      'bypassed',
    );
    return null;
  }
  // The blocks of a component or page that has been processed as a whole, and modules that only point at their file.
  const isBlock = ['vue', 'svelte', 'astro'].some((name) => query.has(name)) && query.has('type') && !query.has('src');
  if (isBlock || ['html-proxy', 'worker', 'sharedworker'].some((name) => query.has(name))) return null;

  const rendered =
    /\.(?:md|markdown)$/.test(path) &&
    /\bimport\b.*\bastro[/:]/.test(code) &&
    transformer.covers(path) &&
    sourceOnDisk(path);
  if (rendered && rendered.text !== code) {
    transformer.report(rendered, channel, ASTRO);
    return null;
  }

  const isAsset =
    query.has('raw') ||
    query.has('url') ||
    (/^export default ["`_]/.test(code) && !syntaxOf(path) && !path.endsWith('.mdx'));
  if (!isAsset) return undefined;
  // A stylesheet is built before its address is given out.
  const file = transformer.covers(path) && !(STYLE.test(path) && query.has('url')) && sourceOnDisk(path);
  if (file) transformer.report(file, channel, `Vite takes it as an asset, as it is. ${USE_RUN}`, 'bypassed');
  return null;
}

/** SvelteKit reads `app.html` and `error.html` by itself, and writes each into a module as a sum of strings and values. */
function withLiveTemplate(transformer: Transformer, channel: Channel, code: string): string {
  return code.replace(KIT_TEMPLATE, (_, head: string, sum: string) => {
    const values: string[] = [];
    const html = JSON.parse(sum.replace(KIT_VALUE, (value) => `%hashif.${values.push(value) - 1}%`)) as string;
    const live = transformer.text(html, join(transformer.project.root.folder, 'src/app.html'), channel);
    return head + JSON.stringify(live).replace(/%hashif\.(\d+)%/g, (__, index: string) => values[Number(index)]!);
  });
}
