import { createRequire } from 'node:module';
import { join } from 'node:path';

/** The wrapper alone removes nothing, and Expo's template has no configuration for Babel. */
export function warnUnlessListed(root: string): void {
  if (mayListPlugin(root)) return;
  console.warn(
    "hashif: Babel's configuration does not list the plugin, so Metro will bundle all branches. " +
      "Add `'hashif'` to `plugins` in babel.config.js, beside your preset. `hashif init` prints the whole file.",
  );
}

function mayListPlugin(root: string): boolean {
  const options = { cwd: root, filename: join(root, 'index.js') };
  try {
    const babel = createRequire(options.filename)('@babel/core') as typeof import('@babel/core');
    const listed = (babel.loadPartialConfig(options)?.options.plugins ?? []) as { file?: { request: string } }[];
    if (listed.some(({ file }) => file?.request.includes('hashif'))) return true;
    // A preset may have it, but to look into those takes longer.
    const { plugins } = babel.loadOptions(options) as { plugins: { key: string }[] };
    return plugins.some(({ key }) => key.includes('hashif'));
  } catch {
    // The project cannot reach Babel, or its configuration needs Metro. If that is broken, Metro will say so.
    return true;
  }
}
