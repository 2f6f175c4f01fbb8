import type { Settings } from '../../core/options';

/** Whether a plugin may touch a file: it is the project's own, or belongs to a package that `nodeModules` names. */
export function isInScope(filename: string, nodeModules: Settings['nodeModules']): boolean {
  const inPackage = `/${filename.replaceAll('\\', '/')}`.split('/node_modules/').slice(1).at(-1);
  if (inPackage === undefined) return true;
  return typeof nodeModules === 'boolean' ? nodeModules : nodeModules.some((name) => inPackage.startsWith(`${name}/`));
}
