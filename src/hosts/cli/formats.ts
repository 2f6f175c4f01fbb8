import { existsSync } from 'node:fs';
import { isAbsolute, join, relative, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { UNNAMED } from '../../compiler/1-scan/languages';
import { descriptionOf } from '../../compiler/core/descriptions';
import type { Diagnostic } from '../../compiler/core/diagnostics';
import { lazy } from '../../compiler/core/lazy';
import { VERSION } from '../../compiler/core/version';
import { ancestorsOf, isInside, slashed } from '../../project/files/paths';
import { realPathOf } from '../../project/files/stats';

// The forms in which a CI service takes findings.

/**
 * The root of the repository that the command runs in. Git itself is not asked, since in a container it is often missing
 * or refuses a checkout of another owner. Without git, GitHub's checkout has no `.git`, but a variable names its folder.
 */
const repositoryRoot = lazy(() => {
  const folders = ancestorsOf(process.cwd());
  const { GITHUB_WORKSPACE } = process.env;
  const workspace = GITHUB_WORKSPACE && realPathOf(resolve(GITHUB_WORKSPACE));
  return folders.find((folder) => existsSync(join(folder, '.git')) || folder === workspace) ?? process.cwd();
});

/** CI shows a finding at its file only by a path from the repository's root. A file outside it keeps its full path. */
function pathFor(filename: string): string {
  if (filename === UNNAMED) return filename;
  const root = repositoryRoot();
  const path = resolve(filename);
  // The way to the repository may lead through a symbolic link.
  const inside = isInside(root, path) ? path : realPathOf(path);
  return slashed(isInside(root, inside) ? relative(root, inside) : path);
}

export function annotationOf({ severity, code, message, filename, loc }: Diagnostic): string {
  const escaped = (text: string, special: RegExp): string =>
    text.replace(special, (character) => encodeURIComponent(character));
  const place = `file=${escaped(pathFor(filename), /[%\r\n:,]/g)},line=${loc.line},col=${loc.column + 1},title=hashif ${code}`;
  return `::${severity === 'info' ? 'notice' : severity} ${place}::${escaped(message, /[%\r\n]/g)}`;
}

export function sarifOf(diagnostics: Diagnostic[], summary: string): object {
  const results = diagnostics.map(({ severity, code, message, filename, loc, ...properties }) => {
    const path = pathFor(filename);
    const uri = isAbsolute(path) ? pathToFileURL(path).href : path.split('/').map(encodeURIComponent).join('/');
    const physicalLocation = {
      artifactLocation: { uri },
      region: { startLine: loc.line, startColumn: loc.column + 1 },
    };
    // Braces mark placeholders in a message.
    const text = message.replace(/[{}]/g, '$&$&');
    return {
      ruleId: code,
      level: severity === 'info' ? 'note' : severity,
      message: { text },
      locations: [{ physicalLocation }],
      properties: { ...properties, output: properties.output && pathFor(properties.output) },
    };
  });
  const rules = Array.from(new Set(diagnostics.map(({ code }) => code)), ruleOf);
  return {
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [
      {
        tool: { driver: { name: 'hashif', version: VERSION, rules } },
        columnKind: 'utf16CodeUnits',
        results,
        properties: { summary },
      },
    ],
  };
}

/** GitHub's code scanning shows all three texts, and asks for each of them. */
function ruleOf(code: string): object {
  const { cause, remedy } = descriptionOf(code);
  return {
    id: code,
    shortDescription: { text: cause },
    fullDescription: { text: `${cause} ${remedy}` },
    help: { text: remedy },
  };
}
