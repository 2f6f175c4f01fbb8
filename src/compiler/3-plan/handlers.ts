import { forms, PSOL_PREFIX } from '../1-scan/spellings';
import { LINE_MARK } from '../1-scan/toggle-marks';
import type { Spelling } from '../1-scan/token';
import type { Block, Branch, Directive } from '../2-parse/blocks';
import { isTrue } from '../conditions/builtins';
import { messageOf } from '../core/diagnostics';
import { lazy } from '../core/lazy';
import { trim } from '../core/lines';
import { include } from './include';
import { asText } from './literals/text';
import { loop } from './loop';
import type { Handlers, Planner } from './planner';
import type { Drop } from './types';

/** Few files write values. */
const values = lazy(() => require('./values') as typeof import('./values'));

export const HANDLERS: Handlers = {
  blocks: {
    if: conditional,
    exclude: ({ branches: [branch] }, planner) => decide(branch, 'removes', planner),
    for: loop,
    foreach: loop,
    tag,
  },
  singles: {
    define,
    undef(directive, planner) {
      planner.skip(directive);
      planner.define(directive, forms().undef.exec(directive.argument)![1]!, undefined);
    },
    error(directive, planner) {
      const { observer } = planner.context;
      if (!observer) planner.fail('error-directive', announcement(directive, planner), directive);
      observer?.onError();
      planner.skip(directive);
    },
    warning: (directive, planner) => announce('warning', directive, planner),
    info: (directive, planner) => announce('info', directive, planner),
    ignore: (directive, planner) => planner.ignoreFile(directive),
    // Hidden code is laid open before the plan, unless the file is to be toggled.
    code(directive, planner) {
      const advice = `Hide the line with \`${LINE_MARK}\` instead.`;
      planner.fail('irreversible', `\`${directive.label}\` cannot be toggled. ${advice}`, directive);
    },
    include,
    'include-static': include,
    echo: (directive, planner) => values().echo(directive, planner),
    exec: (directive, planner) => values().exec(directive, planner),
    'tag-line'(directive, planner) {
      const setting = planner.context.settings.tags.get(directive.name);
      if (setting && setting !== true) planner.paste(directive, setting);
      else planner.skip(directive, setting ? 'directive' : 'target');
    },
    'one-line': oneLine,
    empty: (directive, planner) => void planner.skip(directive),
    unsupported: (directive, planner) =>
      planner.fail(
        'unsupported',
        `hashif has no \`${directive.label}\`. Split the layout in two, and include the halves.`,
        directive,
      ),
  },
};

function conditional({ branches }: Block, planner: Planner): void {
  const losers: Drop[] = [];
  let winner: Drop['winner'];
  for (const branch of branches) {
    const { head } = branch;
    const wins = !winner && holds(head, planner);
    planner.explain(head, wins ? 'wins' : 'loses');
    if (!wins) {
      losers.push(planner.lose(branch));
      continue;
    }
    planner.context.observer?.onWin(head);
    noticeToggled(branch, planner);
    winner = planner.enter(branch);
  }
  for (const loser of losers) loser.winner = winner;
  planner.skip(branches.at(-1)!.tail);
}

function holds(head: Directive, planner: Planner): boolean {
  const { question, negates, decide } = head.spelling;
  const { observer } = planner.context;
  const given = !question || observer?.holds?.(head, planner.source);
  if (given !== undefined) return given;
  return decide
    ? (observer?.isOn(head) ?? isTrue(callUsers(decide, head, planner)))
    : planner.ask(head, question!) === !negates;
}

/** A winning branch that an earlier toggle commented out would otherwise go missing without a word. */
function noticeToggled({ head, tail }: Branch, planner: Planner): void {
  const { text } = planner.source;
  const { start, end } = trim(text, { start: head.end, end: tail.start });
  if (!text.startsWith(LINE_MARK, start) || /^(?![ \t]*(?:\/\/+ ?#|$))/m.test(text.slice(start, end))) return;
  planner.report(
    'info',
    'toggled',
    `This branch is in the build, but all of it is commented out. If \`--in-place\` did that, set \`uncomment\` to "${LINE_MARK}".`,
    head,
  );
}

function decide(branch: Branch, verdict: 'keeps' | 'removes', planner: Planner): void {
  planner.explain(branch.head, `${verdict} its block`);
  if (verdict === 'keeps') planner.enter(branch);
  else planner.lose(branch);
  planner.skip(branch.tail);
}

function tag({ branches: [branch] }: Block, planner: Planner): void {
  const { head, tail } = branch;
  const { settings, pick } = planner.context;
  const setting = settings.tags.get(head.name);
  if (head.name === pick) {
    planner.pick(branch);
    planner.skip(tail);
  } else if (setting && setting !== true) {
    planner.paste(head, setting, { start: head.start, end: tail.end });
  } else {
    decide(branch, setting === true ? 'keeps' : 'removes', planner);
  }
}

function define(directive: Directive, planner: Planner): void {
  const [, name, , assigned, following] = forms().define.exec(directive.argument)!;
  const expression = assigned ?? following;
  planner.skip(directive);
  const { bareValue = true } = directive.spelling;
  planner.define(directive, name!, expression === undefined ? bareValue : planner.ask(directive, 'value', expression));
}

function announce(severity: 'warning' | 'info', directive: Directive, planner: Planner): void {
  planner.skip(directive);
  planner.report(severity, `${severity}-directive`, announcement(directive, planner), directive);
}

function announcement(directive: Directive, planner: Planner): string {
  const { argument, label, prefix, spelling } = directive;
  const isExpression = prefix === PSOL_PREFIX && spelling.kind === 'error' && argument !== '';
  return (isExpression ? asText(planner.ask(directive, 'value')) : argument) || `\`${label}\` was reached.`;
}

function oneLine(directive: Directive, planner: Planner): void {
  const { settings, observer } = planner.context;
  const { name, label } = directive;
  const setting = observer?.isOn(directive) ?? settings.directives.get(name);
  const outcome =
    typeof setting === 'function' ? switchOf(callUsers(setting, directive, planner), directive, planner) : setting;
  if (typeof outcome === 'string' && outcome !== '') return planner.paste(directive, outcome);
  if (outcome === false) planner.disable(directive);
  else planner.skip(directive);
  if (outcome !== undefined) return planner.explain(directive, outcome === false ? 'is off' : 'is on');
  const advice = `Set \`directives: { ${name}: false }\` to remove it, or \`true\` to keep it.`;
  planner.report('warning', 'unconfigured', `\`${label}\` is not configured, so its code stays. ${advice}`, directive);
}

function callUsers(setting: NonNullable<Spelling['decide']>, directive: Directive, planner: Planner): unknown {
  const refuse = (cause: string): never =>
    planner.fail('directive-failed', `The function for \`${directive.label}\` ${cause}`, directive);
  let outcome: unknown;
  try {
    outcome = planner.call(setting, directive);
  } catch (error) {
    refuse(`threw: ${messageOf(error)}`);
  }
  const isPromise =
    directive.spelling.decide && typeof (outcome as PromiseLike<unknown> | undefined)?.then === 'function';
  return isPromise ? refuse('must answer at once, not with a promise.') : outcome;
}

function switchOf(outcome: unknown, directive: Directive, planner: Planner): boolean | string {
  if (typeof outcome === 'boolean' || typeof outcome === 'string') return outcome;
  return planner.fail(
    'directive-failed',
    `The function for \`${directive.label}\` must return true, false or a string, not ${typeof outcome}.`,
    directive,
  );
}
