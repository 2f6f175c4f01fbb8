import { syntaxOf } from '../../compiler/javascript/parse';
import type { Channel } from '../../tools/transform/channel';
import { TAILWIND, USES_TAILWIND, VUE_TYPES } from '../../tools/transform/raw-readers';
import type { Transformer } from '../../tools/transform/transformer';
import { STYLE } from './styles/unreached';

/** The types in `defineProps<Props>()` and in `interface Props extends Base {`. */
const TYPES_OF_MACROS =
  /\bdefine(?:Props|Emits)<([^]*?)>\s*\(|\binterface\s+\w+\s+extends([^{]*)|\btype\s+\w+\s*=([^{;\n]*)/g;

/** Some raw readers show in a file that asks for them, and not in the list of plugins. `code` is that file's live text. */
export function reportReadersOf(transformer: Transformer, code: string, path: string, channel: Channel): void {
  if (STYLE.test(path) && USES_TAILWIND.test(code)) transformer.advice.aboutReader(TAILWIND, channel);
  if (path.endsWith('.vue') && /\bdefine(?:Props|Emits)</.test(code))
    reportImportedProps(transformer, code, path, channel);
  if (syntaxOf(path) && transformer.covers(path)) transformer.advice.aboutEvaluators(code, path, channel);
}

/** Vue's compiler turns the type of a component's props into code, and reads the files that it comes from by itself. */
function reportImportedProps(transformer: Transformer, code: string, path: string, channel: Channel): void {
  // The type of one prop counts too, but only as far as `String` or `Object`.
  const types = Array.from(code.matchAll(TYPES_OF_MACROS), (match) =>
    match
      .slice(1)
      .join(' ')
      .replace(/\{[^]*\}/, ''),
  );
  const names = new Set(types.join(' ').match(/[\w$]+/g));
  if (names.size > 0) transformer.advice.aboutReader(VUE_TYPES, channel, { importer: path, names });
}
