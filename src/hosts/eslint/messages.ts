import type { Linter, Rule } from 'eslint';
import type { DiagnosticCode } from '../../compiler/core/codes';
import { groupBy } from '../../compiler/core/groups';
import type { Range } from '../../compiler/core/ranges';
import type { Source } from '../../compiler/core/source';
import { faultsIn } from '../../tools/editor/diagnostics';
import type { Variant } from '../../tools/editor/variant';
import type { Variants } from '../../tools/editor/variants';
import { agreedFixes, type Fix } from '../../tools/lint/fixes';
import { type Problem, type Shared, sharedProblems, whoHas } from '../../tools/lint/problems';
import type { LintText } from '../../tools/lint/texts';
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
    new Map(texts.map((text, index) => [text, lists[index]!.map((each) => problemOf(each, text.source, needless))])),
  );
  const fixes = new Map(problems.flatMap((problem) => unanimousFixesOf(problem, file.filename)));
  const agreed = agreedFixes([...fixes.values()], texts, variants);
  const isOffered = (fix: Rule.Fix): boolean => agreed.has(fixes.get(fix)!);

  const ofRules = problems.map(({ found }): Message => {
    const [problem] = found.values() as Iterable<Found> as [Found];
    const { fix, suggestions = [], ...rest } = problem.message;
    const offered = suggestions.filter((each) => isOffered(each.fix));
    return {
      ...rest,
      ...placeIn(file, problem, rest.endLine !== undefined),
      message: withNames(rest.message, whoHas(variantsOf([...found.keys()]), variantsOf(texts))),
      ...(fix && isOffered(fix) && { fix }),
      ...(offered.length > 0 && { suggestions: offered }),
    };
  });
  return [...ownMessagesOf(texts, variants), ...ofRules].sort((a, b) => a.line - b.line || a.column - b.column);
}

function problemOf(message: Message, source: Source, needless: string[]): Found {
  const { line = 1, column = 1, endLine = line, endColumn = column, ruleId } = message;
  const start = source.offsetAt({ line, column: column - 1 });
  const end = source.offsetAt({ line: endLine, column: endColumn - 1 });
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
function unanimousFixesOf({ found, holders }: Shared<Found>, path: string): [Rule.Fix, Fix][] {
  const fixesOf = (problem: Found | undefined): Rule.Fix[] =>
    [problem?.message, ...(problem?.message.suggestions ?? [])].flatMap((each) => each?.fix ?? []);
  const isSame = (a: Rule.Fix, b: Rule.Fix): boolean => a.text === b.text && a.range.join() === b.range.join();
  const [first] = found.values();
  return fixesOf(first)
    .filter((fix) => holders.every((text) => fixesOf(found.get(text)).some((other) => isSame(fix, other))))
    .map((fix) => [fix, { path, start: fix.range[0], end: fix.range[1], text: fix.text, spot: first!.start }]);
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
