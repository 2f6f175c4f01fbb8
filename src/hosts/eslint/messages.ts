import type { Linter, Rule } from 'eslint';
import type { DiagnosticCode } from '../../compiler/core/codes';
import { groupBy } from '../../compiler/core/groups';
import { inOrder, type Range } from '../../compiler/core/ranges';
import type { Source } from '../../compiler/core/source';
import type { Change } from '../../tools/editor/changes';
import { faultsIn } from '../../tools/editor/diagnostics';
import type { Variant } from '../../tools/editor/variant';
import type { Variants } from '../../tools/editor/variants';
import { agreedFixes, changeOf, type Fix } from '../../tools/lint/fixes';
import { type Problem, type Shared, sharedProblems, whoHas } from '../../tools/lint/problems';
import { type LintText, rangeInFile } from '../../tools/lint/texts';
import { kindOf } from './rules';

type Message = Linter.LintMessage;

interface Found extends Problem {
  message: Message;
}

/**
 * Options may also stand in `.babelrc`, where we do not see them. So we never call `#debug` unconfigured, and without a
 * hashif.config we report only these, which no option of a build can mend.
 */
const FAULTS_OF_FORM: DiagnosticCode[] = [
  'invalid-option',
  'unclosed',
  'unpaired',
  'bad-condition',
  'near-miss',
  'skipped',
];

/** What ESLint has said of each text of a file, and what hashif has to say, as the messages of that file. */
export function messagesOf(lists: Message[][], texts: LintText[], variants: Variants, needless: string[]): Message[] {
  const { file } = texts[0]!.view;
  const problems = sharedProblems(
    new Map(texts.map((text, index) => [text, lists[index]!.map((each) => problemOf(each, text, needless))])),
  );
  const fixes = new Map(problems.flatMap(unanimousFixesOf));
  const agreed = agreedFixes([...fixes.values()], texts, variants);

  const ofRules = problems.map(({ found }): Message => {
    const [[text, problem]] = found as Iterable<[LintText, Found]> as [[LintText, Found]];
    const inFile = (given: Rule.Fix): Rule.Fix | undefined =>
      agreed.has(fixes.get(given)!) ? widened(fixes.get(given)!, given, text) : undefined;
    const { fix: proposed, suggestions = [], ...rest } = problem.message;
    const fix = proposed && inFile(proposed);
    const offered = suggestions.filter((each) => inFile(each.fix)).map((each) => ({ ...each, fix: inFile(each.fix)! }));
    return {
      ...rest,
      ...placeIn(file, problem, rest.endLine !== undefined),
      message: withNames(rest.message, whoHas(variantsOf([...found.keys()]), variantsOf(texts))),
      ...(fix && { fix }),
      ...(offered.length > 0 && { suggestions: offered }),
    };
  });
  return [...ownMessagesOf(texts, variants), ...ofRules].sort((a, b) => a.line - b.line || a.column - b.column);
}

function problemOf(message: Message, text: LintText, needless: string[]): Found {
  const { source } = text;
  const { line = 1, column = 1, endLine = line, endColumn = column, ruleId } = message;
  const { start, end } = rangeInFile(text, {
    start: source.offsetAt({ line, column: column - 1 }),
    end: source.offsetAt({ line: endLine, column: endColumn - 1 }),
  });
  // These two mark an assignment, if there is one. A name is unused wherever that is, but a `const` must take its place.
  const [isUnused, isConstant] = [ruleId?.endsWith('no-unused-vars') === true, ruleId === 'prefer-const'];
  const claim = isUnused ? '' : `${isConstant && start} ${message.message}`;
  return {
    message,
    start,
    end,
    // A comment that disables a rule may be in one build alone.
    key: `${ruleId} ${'suppressions' in message} ${claim}`,
    kind: kindOf(message, source.text, needless),
    isAboutVariable: isUnused || isConstant,
  };
}

/** Those of a problem's fixes and suggestions that every text with its code proposes, each with what ESLint has given. */
function unanimousFixesOf({ spot, found, holders }: Shared<Found>): [Rule.Fix, Fix][] {
  const changesIn = (text: LintText): [Rule.Fix, Change][] => {
    const message = found.get(text)?.message;
    return [message, ...(message?.suggestions ?? [])].flatMap((each): [Rule.Fix, Change][] => {
      const fix = each?.fix;
      const change = fix && changeOf({ start: fix.range[0], end: fix.range[1], text: fix.text }, text);
      return change ? [[fix, change]] : [];
    });
  };
  const isSame = (a: Change, b: Change): boolean => a.text === b.text && inOrder(a, b) === 0;
  const [first] = found.keys();
  return changesIn(first!)
    .filter(([, change]) => holders.every((text) => changesIn(text).some(([, other]) => isSame(change, other))))
    .map(([fix, change]) => [fix, { ...change, spot }]);
}

/** A change with as much of the file around it as the rule has claimed, so that ESLint still keeps other fixes away. */
function widened(change: Change, { range }: Rule.Fix, text: LintText): Rule.Fix {
  const claimed = rangeInFile(text, { start: range[0], end: range[1] });
  const [start, end] = [Math.min(claimed.start, change.start), Math.max(claimed.end, change.end)];
  const file = text.view.file.text;
  return { range: [start, end], text: file.slice(start, change.start) + change.text + file.slice(change.end, end) };
}

/** The faults of the directives and of the configuration. A made-up variant has none, since nobody builds it. */
function ownMessagesOf(texts: LintText[], variants: Variants): Message[] {
  const { file } = texts[0]!.view;
  const { project } = variants.workspaces.buildFor(file.filename, undefined);
  const linted = variants.builds().filter((build) => variantsOf(texts).includes(build));
  // If each build has an `#error`, those are told.
  const builds = linted.length > 0 ? linted : variants.builds();
  const remarks = builds
    .flatMap((build) => faultsIn(file.filename, variants, build).map((remark) => ({ ...remark, build })))
    .filter(({ severity, code }) => severity !== 'info' && code !== 'unconfigured')
    // All builds are linted, so it does not matter if the one that was asked for is unknown.
    .filter(({ message }) => message !== variants.workspaces.of(file.filename).notice)
    .filter(({ code }) => project.config !== undefined || FAULTS_OF_FORM.includes(code));
  return Array.from(groupBy(remarks, ({ start, message }) => `${start} ${message}`).values(), (alike) => {
    const { code, severity, message, ...range } = alike[0]!;
    const found = alike.map(({ build }) => build);
    return {
      ruleId: `hashif/${code}`,
      severity: severity === 'error' ? 2 : 1,
      message: withNames(message, whoHas(found, builds)),
      ...placeIn(file, range, true),
    };
  });
}

function variantsOf(texts: LintText[]): Variant[] {
  return texts.flatMap(({ variants }) => variants);
}

function placeIn(
  file: Source,
  { start, end }: Range,
  hasEnd: boolean,
): Pick<Message, 'line' | 'column' | 'endLine' | 'endColumn'> {
  const [from, to] = [start, end].map((offset) => file.position(Math.min(offset, file.text.length)));
  return {
    line: from!.line,
    column: from!.column + 1,
    ...(hasEnd && { endLine: to!.line, endColumn: to!.column + 1 }),
  };
}

function withNames(message: string, names: string | undefined): string {
  return names === undefined ? message : `${message} [${names}]`;
}
