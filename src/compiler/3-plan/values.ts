import { PASTING_PREFIX, PSOL_PREFIX } from '../1-scan/spellings';
import type { Directive } from '../2-parse/blocks';
import { messageOf } from '../core/diagnostics';
import type { Range } from '../core/ranges';
import { asData } from './echo';
import { startOfShellValue } from './literals/shell';
import { asText, escapeAsUnderscore } from './literals/text';
import type { Planner } from './planner';

/** Writes a value as data, but for the spelling that pastes it. */
export function echo(directive: Directive, planner: Planner): void {
  const { prefix, comment } = directive;
  insert(directive, planner, (value) => {
    if (prefix !== PASTING_PREFIX) return asData(value, planner.source.text, comment);
    const text = value === null ? 'null' : asText(value);
    return comment.quoting ? asData(comment.quoting === 'handler' ? value : text, planner.source.text, comment) : text;
  });
}

/** Writes a value as source text. */
export function exec(directive: Directive, planner: Planner): void {
  insert(
    directive,
    planner,
    directive.prefix === PSOL_PREFIX ? (value) => inTemplate(value, directive, planner) : asText,
  );
}

function insert(directive: Directive, planner: Planner, render: (value: unknown) => string): void {
  const { value } = planner.context.observer?.standIn(directive) ?? { value: planner.ask(directive, 'value') };
  let text: string;
  try {
    text = render(value);
  } catch (error) {
    return planner.fail(
      'bad-value',
      `\`${directive.label}\` cannot write this value: ${messageOf(error).split('\n')[0]}.`,
      directive,
    );
  }
  if (text === '' && !directive.comment.quoting) planner.skip(directive);
  else planner.paste(directive, text, rangeOf(directive, planner));
}

function rangeOf({ start, end, comment, spelling, prefix }: Directive, { source }: Planner): Range {
  const isShellWord = comment.site === 'shell' && spelling.kind === 'echo' && prefix !== PASTING_PREFIX;
  return { start: isShellWord ? startOfShellValue(source.text, start) : start, end };
}

/** Psol pastes text. In a string or a comment, we see to it that the text stays there. */
function inTemplate(value: unknown, directive: Directive, planner: Planner): string {
  const { name, argument, comment } = directive;
  if (value === undefined)
    planner.report(
      'warning',
      'doubtful-condition',
      `\`${argument}\` is not defined, so nothing is written. Add it to \`symbols\`.`,
      directive,
    );
  const text = name === '-' ? escapeAsUnderscore(asText(value)) : asText(value);
  return comment.quoting ? asData(text, planner.source.text, comment) : text;
}
