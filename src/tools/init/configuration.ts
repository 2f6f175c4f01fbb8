import { UsageError } from '../../project/files/errors';
import type { Toolchain } from './toolchains';

/** A build's symbol is its name in capitals: `FREE_TRIAL` for `free-trial`. */
export function symbolOf(build: string): string {
  return build.toUpperCase().replaceAll('-', '_');
}

/** The names go into code and into shell commands as they are, so only plain ones will do. */
export function assertGoodNames(builds: readonly string[]): void {
  for (const [index, build] of builds.entries()) {
    if (!/^[a-z][\w-]*$/i.test(build))
      throw new UsageError(
        `\`${build}\` cannot name a build. Start with a letter, and use only letters, digits, \`-\` and \`_\`.`,
      );
    const twin = builds.slice(0, index).find((other) => symbolOf(other) === symbolOf(build));
    if (twin !== undefined)
      throw new UsageError(
        `The builds \`${twin}\` and \`${build}\` would both have the symbol \`${symbolOf(build)}\`. Rename one.`,
      );
  }
}

/** The text of a new hashif.config. */
export function configurationFor(builds: readonly string[], { outputs, entry }: Toolchain): string {
  const quoted = (text: string): string => (/^[^'\\\p{C}]*$/u.test(text) ? `'${text}'` : JSON.stringify(text));
  const list = (items: string[]): string => `[${items.map(quoted).join(', ')}]`;
  const symbolsOf = (build: string): string => builds.map((each) => `${symbolOf(each)}: ${each === build}`).join(', ');
  const last = builds.at(-1)!;
  return [
    "/** @type {import('babel-plugin-hashif/config').Config} */",
    'const config = {',
    '  // The build to use where none is chosen, as in the dev server and the editor.',
    `  build: '${builds[0]}',`,
    '  builds: {',
    ...builds.map(
      (build) => `    ${build.includes('-') ? quoted(build) : build}: { symbols: { ${symbolsOf(build)} } },`,
    ),
    '  },',
    '  // What `hashif run` brings back from its copy of the project. Each is replaced whole.',
    outputs ? `  outputs: ${list(outputs)},` : "  // outputs: ['dist'],",
    ...(entry?.length
      ? ['  // Where a build starts, for `hashif check` and `hashif audit`.', `  entry: ${list(entry)},`]
      : []),
    '  // Whole files and folders that only some builds have.',
    `  // only: { 'src/${last}': '${symbolOf(last)}' },`,
    '};',
    '',
    'export default config;',
    '',
  ].join('\n');
}
