import { resolve } from 'node:path';
import { messageOf } from '../../compiler/core/diagnostics';
import { workspaceOf } from '../../project/files/manifests';
import { lessPlugin, postcssPlugin } from './styles/plugins';
import { findSass, hookSass, type ReadStyle } from './styles/sass';
import { closedReaderOf, STYLE } from './styles/unreached';

export interface StyleConfig {
  root?: string;
  css?: {
    transformer?: string;
    postcss?: string | { plugins?: unknown[] };
    preprocessorOptions?: Record<string, { plugins?: unknown[]; hashif?: ReadStyle; api?: string } | undefined>;
  };
}

/** Puts us into the way of what Sass, Less and PostCSS import. The user's own importers and plugins stay. */
export async function addStylePlugins(
  config: StyleConfig,
  root: string,
  read: ReadStyle,
  isEntry: (path: string) => boolean,
): Promise<void> {
  // The user's objects may be shared with another configuration, so they are copied and not changed.
  const { postcss, preprocessorOptions: { scss, sass, less, ...others } = {} } = config.css ?? {};
  const own = typeof postcss === 'object' ? postcss : await postcssConfigOf(resolve(postcss ?? root));
  const isOurs = (plugin: unknown): boolean =>
    (plugin as { postcssPlugin?: string } | null)?.postcssPlugin === 'hashif';
  config.css = {
    ...config.css,
    postcss: {
      ...own,
      plugins: [postcssPlugin(read, isEntry), ...(own.plugins ?? []).filter((plugin) => !isOurs(plugin))],
    },
    preprocessorOptions: {
      ...others,
      scss: { ...scss, hashif: read },
      sass: { ...sass, hashif: read },
      less: { ...less, plugins: [lessPlugin(read), ...(less?.plugins ?? [])] },
    },
  };
}

/** Vite does not look for a PostCSS configuration once it is given a plugin, so that is read here as Vite would. */
async function postcssConfigOf(folder: string): Promise<{ plugins?: unknown[] }> {
  const { default: load } = await import('postcss-load-config');
  try {
    const { options, plugins } = await load({}, folder, { stopDir: workspaceOf(folder) });
    return { ...options, plugins };
  } catch (error) {
    if (messageOf(error).includes('No PostCSS Config found')) return {};
    throw error;
  }
}

/** Gets ready for the imports of a stylesheet or a component. Returns the tool that reads them out of our reach, if one does. */
export function prepareStyle(
  { root = '.', css }: StyleConfig,
  viteMajor: number,
  code: string,
  path: string,
): string | undefined {
  if (/\.s[ac]ss$/.test(path) || (!STYLE.test(path) && /lang=["']?s[ac]ss/.test(code))) {
    const sass = findSass(root, __dirname);
    if (sass) hookSass(sass);
    // We reach only Sass's compiler. Vite 6 uses that by default with sass-embedded, and later versions always do.
    const byDefault = viteMajor > 6 || (viteMajor === 6 && sass?.info?.startsWith('sass-embedded'));
    const api =
      css?.preprocessorOptions?.[/\.sass$|lang=["']?sass/.test(STYLE.test(path) ? path : code) ? 'sass' : 'scss']?.api;
    if (viteMajor <= 6 && (api ? api !== 'modern-compiler' : !byDefault))
      return "Sass, unless `css.preprocessorOptions.scss.api` is 'modern-compiler',";
    return sass?.AsyncCompiler ? undefined : 'this version of Sass';
  }
  return (
    closedReaderOf(code, path) ??
    (css?.transformer === 'lightningcss' && path.endsWith('css') ? 'Lightning CSS' : undefined)
  );
}
