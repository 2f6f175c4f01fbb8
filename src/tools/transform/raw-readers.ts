// The tools that read a project's files from the disk, and not from the bundler, so that no plugin can show them one
// build only. Each has been seen to ship removed text.

export interface RawReader {
  /** What the message says of it: a sentence without its full stop. */
  does: string;
  /** A way round, other than `hashif run`. */
  remedy?: string;
  /** Its name in a host's list of plugins. For webpack and Rspack, the name of its class. */
  plugin?: RegExp;
  /** Whether that plugin's options make it read raw files. Default: always. */
  when?(plugin: Record<string, unknown>): boolean;
  /** The files that it reads. */
  files: RegExp;
  /** What removed text must hold to matter to it. */
  text?: RegExp;
  /** It reads only files that are not in the bundle. */
  isBesideBundle?: boolean;
}

interface UnoApi {
  getContext?(): { uno?: { config?: { content?: { filesystem?: unknown[] } } } };
}

const TYPESCRIPT = /(?<!\.d)\.[cm]?tsx?$|\.vue$/;
const SCRIPTS = /\.[cm]?[jt]sx?$/;

/** It is known by a stylesheet that asks for it, since it has a route into every host. */
export const TAILWIND: RawReader = {
  does: 'Tailwind finds class names in the files on disk, so the styles of removed code ship',
  files: /\.(?:[cm]?[jt]sx?|html?|vue|svelte|astro|mdx?)$/,
  text: /\bclass(?:Name|List)?\s*[=:.]|["'`](?!\.)[^"'`\n]*\b[a-z]+-[\w[]/,
};
export const USES_TAILWIND = /@import\s+["']tailwindcss["'/]|@tailwind\s+utilities/;

export const TS_LOADER: RawReader = {
  does: 'ts-loader takes types and `const enum`s from the files on disk',
  remedy: 'Set its `transpileOnly`, and check the types with `hashif check --types`.',
  files: TYPESCRIPT,
};

export const VUE_TYPES: RawReader = {
  does: 'Vue takes the props and events of imported types from the files on disk',
  files: /\.[cm]?tsx?$/,
  text: /[\w'"]\??\s*[:(]|\bextends\b|[&|]/,
};

export const NODE_REQUIRE: RawReader = {
  does: 'this version of Node asks no hook about what a `require`d ES module imports, so all branches run',
  remedy: 'Load that module with `import`, or use Node 22.15 or later.',
  files: SCRIPTS,
};

const RAW_READERS: RawReader[] = [
  {
    plugin: /^(?:typescript|rpt2)$/,
    does: "Rollup's TypeScript plugin takes code, types and `const enum`s from the files on disk",
    files: TYPESCRIPT,
  },
  {
    plugin: /^(?:dts|vite:dts|unplugin-dts|dts-plugin|rolldown-plugin-dts:generate)$/,
    does: 'the plugin for declarations writes them from the files on disk',
    files: TYPESCRIPT,
  },
  {
    plugin: /^(?:storybook:code-generator-plugin|vite:react-docgen-typescript|DocgenPlugin)$/,
    does: 'Storybook takes the names of stories, and the props and comments of components, from the files on disk',
    files: /\.(?:[jt]sx|stories\.\w+|mdx)$/,
  },
  {
    plugin: /^(?:vue-router|unplugin-vue-router|vite-plugin-pages)$/,
    does: 'the router takes `<route>` blocks and `definePage` from the files on disk',
    files: /\/pages\/.*\.vue$/,
    text: /<route\b|definePage|\b(?:name|path|alias|meta)["']?\s*:/,
  },
  {
    plugin: /^tanstack:router-generator$/,
    does: 'TanStack Router lists the routes of the files on disk',
    files: /\/routes\/.*\.[jt]sx?$/,
    text: /create\w*Route/,
  },
  {
    plugin: /^react-router$/,
    does: 'React Router runs its list of routes as it is on disk, so removed routes ship',
    files: /\/routes\.[cm]?[jt]s$/,
  },
  {
    plugin: /^vite-plugin-vanilla-extract$/,
    does: 'vanilla-extract runs its files without other plugins',
    remedy: "Give it `unstable_pluginFilter: ({ name }) => name === 'hashif'`.",
    files: /\.css\.[cm]?[jt]sx?$/,
  },
  {
    plugin: /^vite-plugin-pwa$/,
    does: 'vite-plugin-pwa builds a service worker without your plugins',
    remedy: 'List hashif in its `injectManifest.buildPlugins.vite` too.',
    files: SCRIPTS,
    isBesideBundle: true,
  },
  {
    plugin: /^vite-plugin-electron/,
    does: 'vite-plugin-electron builds the main process without your plugins',
    remedy: 'List hashif in its own `vite.plugins` too.',
    files: SCRIPTS,
    isBesideBundle: true,
  },
  {
    plugin: /^crx:content-scripts-iife$/,
    does: 'CRXJS builds IIFE content scripts, and copies the files of the manifest, without your plugins',
    files: /\.(?:iife\.\w+|css|js|json|html)$/,
    isBesideBundle: true,
  },
  {
    plugin: /^wxt:aliases$/,
    does: 'WXT takes the title and the options of a page for the manifest from the file on disk',
    files: /\/entrypoints\/.*\.html$/,
    text: /<(?:title|meta)\b/,
  },
  {
    plugin: /^unplugin-vue-i18n:resource$/,
    does: 'vue-i18n takes the messages of its `/messages` import from the files on disk',
    files: /\.(?:ya?ml|json5)$/,
    isBesideBundle: true,
  },
  { plugin: /^vite-plugin-svgr$/, does: 'vite-plugin-svgr reads pictures from the disk', files: /\.svg$/ },
  {
    plugin: /^handlebars$/,
    does: 'Handlebars reads partials from the disk',
    files: /\.(?:html|hbs)$/,
    isBesideBundle: true,
  },
  {
    plugin: /^vite-plugin-glsl$/,
    does: 'vite-plugin-glsl reads included chunks from the disk',
    files: /\.(?:glsl|wgsl|vert|frag|vs|fs)$/,
    isBesideBundle: true,
  },
  {
    plugin: /^unocss:api$/,
    when: ({ api }) => Boolean((api as UnoApi | undefined)?.getContext?.().uno?.config?.content?.filesystem?.length),
    does: 'UnoCSS finds class names in the files of its `content.filesystem` on disk',
    files: TAILWIND.files,
    text: TAILWIND.text!,
  },
  {
    plugin: /^InjectManifest$/,
    when: ({ config }) => (config as { compileSrc?: boolean } | undefined)?.compileSrc === false,
    does: 'Workbox copies the service worker as it is',
    remedy: 'Set its `compileSrc`.',
    files: SCRIPTS,
    isBesideBundle: true,
  },
  { plugin: /^sass-plugin$/, does: 'esbuild-sass-plugin reads stylesheets from the disk', files: /\.s[ac]ss$/ },
  {
    plugin: /^(?:copy|plugin:copy|vite-plugin-static-copy:build|CopyPlugin|CopyRspackPlugin)$/,
    does: 'a plugin copies files as they are, and this may be one of them',
    files: /\.(?:[cm]?js|css|html?|jsonc?|svg|xml|ya?ml|md|txt)$/,
    isBesideBundle: true,
  },
  {
    plugin: /^HtmlRspackPlugin$/,
    does: "Rspack's own HTML plugin reads its template from the disk",
    remedy: 'Use html-webpack-plugin.',
    files: /\.(?:html?|ejs)$/,
    isBesideBundle: true,
  },
];

/** The raw readers in a host's list of plugins. */
export function rawReadersAmong(plugins: unknown): RawReader[] {
  const all = [plugins].flat(Infinity).map((plugin) => Object(plugin) as Record<string, unknown>);
  return RAW_READERS.filter(({ plugin: pattern, when = () => true }) =>
    all.some(
      (plugin) => [plugin.name, plugin.constructor?.name].some((name) => pattern!.test(String(name))) && when(plugin),
    ),
  );
}

/** A raw reader that puts values from modules into a script while that is compiled. It has a route into every host. */
export interface Evaluator extends RawReader {
  /** How a script asks for it. */
  askedFor: RegExp;
  /** It reads only what that script imports. */
  followsImports: boolean;
}

const EVALUATORS: Evaluator[] = [
  {
    askedFor: /["']@linaria\/(?:core|react|atomic)["']/,
    does: 'Linaria takes the values in styles from the modules on disk',
    files: SCRIPTS,
    followsImports: true,
  },
  {
    askedFor: /["']@compiled\/react["']/,
    does: 'Compiled takes the values in styles from the modules on disk',
    files: SCRIPTS,
    followsImports: true,
  },
  {
    // The forms are a tagged template, `preval.require()`, the macro, and a comment in a file or an import.
    askedFor: /\bpreval(?:`|\.require\(|[./]macro["'])|\/\/\s*@preval\b|\/\*\s*preval\b/,
    does: 'preval runs modules as they are on disk',
    files: SCRIPTS,
    followsImports: false,
  },
];

export function evaluatorsOf(script: string): Evaluator[] {
  return EVALUATORS.filter(({ askedFor }) => askedFor.test(script));
}
