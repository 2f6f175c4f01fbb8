import type { Note } from '../../compiler/core/diagnostics';
import { type Cause, describeCause, smallestCause } from './cause';
import { causeByExperiment } from './experiments';
import type { Exploration, Explorer, Trial } from './explore';
import { type Fault, faultOf, type ScriptChecker } from './scripts';

interface Finding {
  key: string;
  fault: Fault;
  failing: Trial[];
}

/** What is wrong in one trial. */
interface Result {
  faults: Map<string, Fault>;
  /** The trial did not plan or parse, so it says nothing about names. */
  isBroken: boolean;
}

/** Gathers the faults of all trials, so that each is reported once, with the condition that brings it on. */
export function findingsOf({ trials, coverage }: Exploration, explorer: Explorer, checker: ScriptChecker): Note[] {
  const examine = ({ fault, plan }: Trial): (() => Fault[]) =>
    fault ? (): Fault[] => [faultOf(fault)] : checker.check(plan());
  const supported = trials.filter(({ unsupported }) => !unsupported);
  const results = new Map(supported.map(examine).map((faults, index) => [supported[index]!, resultOf(faults())]));
  const findings = gathered(results);

  const examineNow = (trial: Trial): Result | undefined => (trial.unsupported ? undefined : resultOf(examine(trial)()));
  const causes =
    coverage === 'all' ? causesFromAll(findings, results) : causesFromSample(findings, explorer, examineNow);
  return findings.map((finding) => noteOf(finding.fault, causes.get(finding), explorer));
}

function gathered(results: ReadonlyMap<Trial, Result>): Finding[] {
  const findings = new Map<string, Finding>();
  for (const [trial, { faults }] of results) {
    for (const [key, fault] of faults) {
      const known = findings.get(key);
      if (!known || offsetOf(fault) < offsetOf(known.fault)) findings.set(key, { key, fault, failing: [trial] });
      else if (offsetOf(fault) === offsetOf(known.fault)) known.failing.push(trial);
    }
  }
  return [...findings.values()];
}

/** Where every choice of branches has been tried, findings that show in the same trials have the same cause. */
function causesFromAll(findings: readonly Finding[], results: ReadonlyMap<Trial, Result>): Map<Finding, Cause> {
  const numbers = new Map(Array.from(results.keys(), (trial, index) => [trial, index]));
  const known = new Map<string, Cause>();
  const causeOf = ({ fault, failing }: Finding): Cause => {
    const key = `${isAboutUse(fault)} ${failing.map((trial) => numbers.get(trial)).join()}`;
    if (known.has(key)) return known.get(key)!;
    const failed = new Set(failing);
    const passing = [...results].filter(([trial, result]) => !failed.has(trial) && !isSilentOn(fault, result));
    const cause = smallestCause(
      failing.flatMap(({ assignments }) => assignments),
      passing.flatMap(([{ assignments }]) => assignments),
    );
    known.set(key, cause);
    return cause;
  };
  return new Map(findings.map((finding) => [finding, causeOf(finding)]));
}

function causesFromSample(
  findings: readonly Finding[],
  explorer: Explorer,
  examine: (trial: Trial) => Result | undefined,
): Map<Finding, Cause> {
  // The searches for different causes often try the same choice of branches.
  const results = new Map<string, Result | undefined>();
  const causeOf = ({ key, fault, failing }: Finding): Cause =>
    causeByExperiment(failing[0]!, explorer, (trial) => {
      if (!results.has(trial.signature)) results.set(trial.signature, examine(trial));
      const result = results.get(trial.signature);
      return result && (result.faults.has(key) || (isSilentOn(fault, result) ? undefined : false));
    });
  const causes = new Map<Finding, Cause>();
  for (const finding of findings) if (!explorer.isExhausted) causes.set(finding, causeOf(finding));
  return causes;
}

/** Without a `cause`, there was no time left to find it. */
function noteOf(fault: Fault, cause: Cause | undefined, explorer: Explorer): Note {
  const { code, claim, advice, source, offset, related } = fault;
  let when = 'in some configurations';
  if (cause?.length) when = describeCause(cause, explorer);
  else if (cause) when = `in ${code === 'undeclared' ? 'any' : 'every'} configuration`;
  const message = `${claim} ${when}.${advice ? ` ${advice}` : ''}`;
  return { severity: code === 'idle-import' ? 'warning' : 'error', code, message, source, offset, related };
}

/** Whether a fault is about the use of a name, and so can be seen only in a program that is otherwise sound. */
function isAboutUse({ code }: Fault): boolean {
  return code === 'undeclared' || code === 'idle-import';
}

function isSilentOn(fault: Fault, { isBroken }: Result): boolean {
  return isBroken && isAboutUse(fault);
}

/** A missing name is one fault, however often it is used: it is known by its declaration. */
function resultOf(all: readonly Fault[]): Result {
  const faults = new Map<string, Fault>();
  for (const fault of all) {
    const place = (fault.code === 'undeclared' && fault.related) || fault;
    const { source, offset } = place.source.origin(place.offset);
    const key = `${source.filename} ${offset} ${fault.claim}`;
    if (!faults.has(key)) faults.set(key, fault);
  }
  return { faults, isBroken: !all.every(isAboutUse) };
}

function offsetOf({ source, offset }: Fault): number {
  return source.origin(offset).offset;
}
