import type { Note } from '../../compiler/core/diagnostics';
import { type Cause, causeByExperiment, describeCause, smallestCause } from './cause';
import type { Exploration, Explorer, Trial } from './explore';
import { type Fault, faultOf, type ScriptChecker } from './scripts';

interface Finding {
  fault: Fault;
  failing: Trial[];
}

/** Gathers the faults of all trials, so that each is reported once, with the condition that brings it on. */
export function findingsOf({ trials, coverage }: Exploration, explorer: Explorer, checker: ScriptChecker): Note[] {
  const examine = ({ fault, plan }: Trial): (() => Fault[]) =>
    fault ? (): Fault[] => [faultOf(fault)] : checker.check(plan());
  const supported = trials.filter(({ unsupported }) => !unsupported);
  const results = supported.map(examine).map((faults) => firstOfEach(faults()));

  const findings = new Map<string, Finding>();
  results.forEach((faults, index) => {
    for (const [key, fault] of faults) {
      const known = findings.get(key);
      if (!known || offsetOf(fault) < offsetOf(known.fault)) findings.set(key, { fault, failing: [supported[index]!] });
      else if (offsetOf(fault) === offsetOf(known.fault)) known.failing.push(supported[index]!);
    }
  });

  const causeOf = (key: string, { fault, failing }: Finding): Cause => {
    // A trial that does not parse says nothing about names.
    const isSilent = (faults: Map<string, Fault>): boolean =>
      fault.code === 'undeclared' && [...faults.values()].some(({ code }) => code !== 'undeclared');
    if (coverage !== 'all') {
      return causeByExperiment(failing[0]!, explorer, (trial) => {
        const faults = trial.unsupported ? undefined : firstOfEach(examine(trial)());
        return faults && (faults.has(key) || (isSilent(faults) ? undefined : false));
      });
    }
    const failed = new Set(failing);
    const passing = supported.filter((trial, index) => !failed.has(trial) && !isSilent(results[index]!));
    return smallestCause(
      failing.flatMap(({ assignments }) => assignments),
      passing.flatMap(({ assignments }) => assignments),
    );
  };
  return Array.from(findings, ([key, finding]) => {
    const { claim, advice, ...rest } = finding.fault;
    const cause = causeOf(key, finding);
    const when =
      cause.length > 0
        ? describeCause(cause, explorer)
        : `in ${rest.code === 'undeclared' ? 'any' : 'every'} configuration`;
    return { ...rest, severity: 'error', message: `${claim} ${when}.${advice ? ` ${advice}` : ''}` };
  });
}

/** A missing name is one fault, however often it is used: it is known by its declaration. */
function firstOfEach(faults: readonly Fault[]): Map<string, Fault> {
  const first = new Map<string, Fault>();
  for (const fault of faults) {
    const place = fault.related ?? fault;
    const { source, offset } = place.source.origin(place.offset);
    const key = `${source.filename} ${offset} ${fault.claim}`;
    if (!first.has(key)) first.set(key, fault);
  }
  return first;
}

function offsetOf({ source, offset }: Fault): number {
  return source.origin(offset).offset;
}
