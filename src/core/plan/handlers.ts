import { messageOf, HashifError } from '../diagnostics';
import type { Block, Branch } from '../directives/blocks';
import type { Directive } from '../directives/directive';
import type { Outline } from '../directives/outline';
import { FORMS, PASTING_PREFIX } from '../directives/spellings';
import { LINE_MARK } from '../directives/toggle-marks';
import type { DirectiveFunction } from '../options';
import { trim } from '../source/lines';
import { asData, asText } from './echo';
import { include } from './include';
import { loop } from './loop';
import type { Drop, Plan } from './plan';
import { type Context, type Handlers, Planner } from './planner';

const HANDLERS: Handlers = {
  blocks: {
    if: conditional,
    ifdef: conditional,
    ifndef: conditional,
    exclude: ({ branches: [branch] }, planner) => keepIf(false, branch, planner),
    for: loop,
    foreach: loop,
    tag,
  },
  singles: {
    define,
    undef(directive, planner) {
      planner.skip(directive);
      planner.symbols.defined.set(FORMS.undef.exec(directive.argument)![1]!, undefined);
    },
    error(directive, planner) {
      const { observer } = planner.context;
      if (!observer)
        planner.fail('error-directive', directive.argument || `\`${directive.label}\` was reached.`, directive);
      observer?.onError();
      planner.skip(directive);
    },
    warning: (directive, planner) => announce('warning', directive, planner),
    info: (directive, planner) => announce('info', directive, planner),
    ignore(directive, planner) {
      planner.frame.ignored = directive;
    },
    // Hidden code is laid open before the plan, unless the file is to be toggled.
    code: (directive, planner) =>
      planner.fail(
        'irreversible',
        `\`${directive.label}\` cannot be toggled. Hide the line with \`${LINE_MARK}\` instead.`,
        directive,
      ),
    include,
    'include-static': include,
    echo(directive, planner) {
      const pastes = directive.prefix === PASTING_PREFIX && !directive.comment.quoting;
      insert(
        directive,
        planner,
        pastes ? asText : (value) => asData(value, planner.frame.source.text, directive.comment),
      );
    },
    exec: (directive, planner) => insert(directive, planner, asText),
    'tag-line'(directive, planner) {
      const setting = planner.context.settings.tags.get(directive.name);
      if (setting && setting !== true) planner.paste(directive, setting);
      else planner.skip(directive, setting ? 'directive' : 'taken');
    },
    'one-line': oneLine,
    unsupported: (directive, planner) =>
      planner.fail(
        'unsupported',
        `hashif has no \`${directive.label}\`. Split the layout in two, and include the halves.`,
        directive,
      ),
  },
};

/** Evaluates a file's directives against the symbols. */
export function plan(outline: Outline, context: Context): Plan {
  const planner = new Planner(outline.source, context, HANDLERS);
  planner.file(outline);
  if (context.pick !== undefined) keepPicked(planner, outline, context.pick);
  return planner.finish();
}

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
    planner.context.observer?.onWin(head, planner.frame.source);
    noticeToggled(branch, planner);
    winner = planner.enter(branch);
  }
  for (const loser of losers) loser.winner = winner;
  planner.skip(branches.at(-1)!.tail);
}

function holds(head: Directive, planner: Planner): boolean {
  const { kind } = head.spelling;
  if (kind === 'else') return true;
  return planner.ask(head, kind === 'ifdef' || kind === 'ifndef' ? 'defined' : 'truth') === (kind !== 'ifndef');
}

/** A winning branch that an earlier toggle commented out would otherwise go missing without a word. */
function noticeToggled({ head, tail }: Branch, planner: Planner): void {
  const { text } = planner.frame.source;
  const { start, end } = trim(text, { start: head.end, end: tail.start });
  if (!text.startsWith(LINE_MARK, start) || /^(?![ \t]*(?:\/\/+ ?#|$))/m.test(text.slice(start, end))) return;
  planner.report(
    'info',
    'toggled',
    `This branch wins, but all of it is commented out. If a toggle did that, set \`uncomment\` to "${LINE_MARK}".`,
    head,
  );
}

function keepIf(keeps: boolean, branch: Branch, planner: Planner): void {
  planner.explain(branch.head, keeps ? 'keeps its block' : 'removes its block');
  if (keeps) planner.enter(branch);
  else planner.lose(branch);
  planner.skip(branch.tail);
}

function tag({ branches: [branch] }: Block, planner: Planner): void {
  const { head, tail } = branch;
  const { settings, pick } = planner.context;
  const setting = settings.tags.get(head.name);
  if (head.name === pick) {
    const range = planner.enter(branch);
    planner.picked ??= { ...range, tag: head };
    planner.skip(tail);
  } else if (setting && setting !== true) {
    planner.paste(head, setting, { start: head.start, end: tail.end });
  } else {
    keepIf(setting === true, branch, planner);
  }
}

function keepPicked(planner: Planner, { source }: Outline, name: string): void {
  const { picked } = planner;
  if (!picked) {
    throw new HashifError('unknown-tag', `There is no live block \`[${name}]\` … \`[/${name}]\` to pick.`, {
      source,
      offset: 0,
    });
  }
  planner.dropAll({ start: picked.end, end: planner.offset }, picked.tag);
  planner.dropAll({ start: 0, end: picked.start }, picked.tag);
}

function define(directive: Directive, planner: Planner): void {
  const [, name, , assigned, following] = FORMS.define.exec(directive.argument)!;
  const expression = assigned ?? following;
  planner.skip(directive);
  planner.symbols.defined.set(name!, expression === undefined || planner.ask(directive, 'value', expression));
}

function announce(severity: 'warning' | 'info', directive: Directive, planner: Planner): void {
  planner.skip(directive);
  planner.report(
    severity,
    `${severity}-directive`,
    directive.argument || `\`${directive.label}\` was reached.`,
    directive,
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
  else planner.paste(directive, text);
}

function oneLine(directive: Directive, planner: Planner): void {
  const { settings, observer } = planner.context;
  const { name, label } = directive;
  const setting = observer?.isOn(directive) ?? settings.directives.get(name);
  const outcome = typeof setting === 'function' ? callUsers(setting, directive, planner) : setting;
  if (typeof outcome === 'string' && outcome !== '') return planner.paste(directive, outcome);
  const comment = planner.skip(directive);
  if (outcome === undefined) {
    const advice = `Set \`directives: { ${name}: false }\` to remove it, or \`true\` to keep it.`;
    return planner.report(
      'warning',
      'unconfigured',
      `\`${label}\` is not configured, so its code stays. ${advice}`,
      directive,
    );
  }
  planner.explain(directive, outcome === false ? 'is off' : 'is on');
  if (outcome === false) planner.plan.marks.push(comment);
}

function callUsers(decide: DirectiveFunction, directive: Directive, planner: Planner): boolean | string {
  let outcome: unknown;
  planner.symbols.onCall();
  try {
    outcome = decide(directive.argument, planner.symbols.snapshot());
  } catch (error) {
    planner.fail('directive-failed', `The function for \`${directive.label}\` threw: ${messageOf(error)}`, directive);
  }
  if (typeof outcome === 'boolean' || typeof outcome === 'string') return outcome;
  return planner.fail(
    'directive-failed',
    `The function for \`${directive.label}\` must return true, false or a string, not ${typeof outcome}.`,
    directive,
  );
}
