import type { Linter } from 'eslint';
import type { DiagnosticCode } from '../../compiler/core/codes';
import { groupBy } from '../../compiler/core/groups';
import type { Range } from '../../compiler/core/ranges';
import type { Source } from '../../compiler/core/source';
import { faultsIn } from '../../tools/editor/diagnostics';
import type { Variant } from '../../tools/editor/variant';
import type { Variants } from '../../tools/editor/variants';
import { sharedProblems, whoHas } from '../../tools/lint/problems';
import type { LintText } from '../../tools/lint/texts';
import { offeredFixesOf } from './fixes';
import { problemOf } from './problems';

type Message = Linter.LintMessage;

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
  const fixes = offeredFixesOf(problems, texts, variants);

  const ofRules = problems.map(({ problem, found }): Message => {
    const { fix: proposed, suggestions = [], ...rest } = problem.message;
    const fix = proposed && fixes.get(proposed);
    const offered = suggestions
      .filter((each) => fixes.has(each.fix))
      .map((each) => ({ ...each, fix: fixes.get(each.fix)! }));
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
