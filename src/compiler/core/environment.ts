import type { Settings } from './options';
import { escapeRegExp } from './search';

/** The environment variables that the `env` option makes symbols. */
export function environmentSymbols(env: Settings['env'], variables = process.env): Record<string, unknown> {
  if (typeof env === 'boolean') return env ? { ...variables } : {};
  if (env.length === 0) return {};
  const pattern = new RegExp(`^(?:${env.map((name) => name.split('*').map(escapeRegExp).join('.*')).join('|')})$`);
  // A variable that is listed but not set is known all the same, so that `strict` lets it be asked.
  const names = [
    ...env.filter((name) => !name.includes('*')),
    ...Object.keys(variables).filter((name) => pattern.test(name)),
  ];
  return Object.fromEntries(names.map((name) => [name, variables[name]]));
}
