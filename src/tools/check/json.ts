import type { Script } from '../../compiler/1-scan/language';
import { HashifError } from '../../compiler/core/diagnostics';
import { parseJson } from '../../compiler/core/json';
import type { Source } from '../../compiler/core/source';
import { splice } from '../../compiler/core/splicer';
import { parserFor, parseSource } from '../../compiler/javascript/parse';

/** Throws if what is left of JSON is none. Comments and trailing commas may stay, and in JSON5 more. */
export function assertJson(live: Source, script: Script): void {
  const { text, filename } = live;
  // A block of a component does not say which JSON it is.
  if (script.start > 0 || filename.endsWith('.json5')) {
    const wrapped = splice(live, [
      { start: 0, end: 0, text: '[' },
      { start: text.length, end: text.length, text: '\n]' },
    ]);
    return void parseSource(wrapped, parserFor('js'));
  }
  const { fault } = parseJson(text);
  if (fault)
    throw new HashifError('syntax', `The JSON is invalid (${fault.cause})`, { source: live, offset: fault.offset });
}
