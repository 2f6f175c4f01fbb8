import { isAbsolute, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Diagnostic } from '../../compiler/core/diagnostics';
import { VERSION } from '../../compiler/core/version';
import { isInside } from '../../project/files/paths';

// The forms in which a CI service takes findings.

/** CI shows a finding at its file only by a path from the repository, where it also runs the command. */
function pathFor(filename: string): string {
  return (isAbsolute(filename) && isInside('.', filename) ? relative('.', filename) : filename).replaceAll('\\', '/');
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
      properties,
    };
  });
  const rules = Array.from(new Set(diagnostics.map(({ code }) => code)), (id) => ({ id }));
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
