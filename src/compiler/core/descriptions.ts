import type { OwnCode } from './codes';

// What each code means, for reports that explain their rules. It is apart from the codes so that no build loads it.

export interface Description {
  cause: string;
  remedy: string;
}

const DESCRIPTIONS: Record<OwnCode, Description> = {
  'absent-file': {
    cause: 'A file is used that the option `only` keeps out of this build.',
    remedy: 'Put its import under an `#if`.',
  },
  'bad-condition': {
    cause: 'A condition is missing, does not parse, or does what no condition may.',
    remedy: 'Write one expression that only reads.',
  },
  'bad-value': {
    cause: 'A loop has no list, or a value cannot be written safely at its place.',
    remedy: 'Change the value, or write its parts.',
  },
  bypassed: {
    cause: 'A tool uses a file without applying its directives.',
    remedy: 'Use `hashif run`, or what the message names.',
  },
  captured: {
    cause: 'What a directive removes gives the code that stays another meaning, or may do so.',
    remedy: 'Add an `#else`, or guard the whole statement.',
  },
  'condition-failed': {
    cause: 'A condition threw an error.',
    remedy: 'Correct the condition, or the values that it reads.',
  },
  decision: { cause: 'The option `verbose` tells what became of a directive.', remedy: 'Nothing needs to be done.' },
  'directive-failed': {
    cause: 'A function in the option `directives` threw, or returned no answer.',
    remedy: 'Return true, false or a string.',
  },
  'doubtful-condition': {
    cause: 'A condition reads an unknown symbol in a way that looks like a mistake.',
    remedy: 'Correct the name, quote it, or add it to `symbols`.',
  },
  encoding: { cause: 'The encoding of a file leaves its meaning open.', remedy: 'Save the file as UTF-8.' },
  'error-directive': { cause: 'An `#error` was reached.', remedy: 'Build with other symbols.' },
  'foreign-tree': {
    cause: 'A tree from another parser cannot take this change.',
    remedy: 'Let Babel parse the file, or use a bundler plugin.',
  },
  'half-toggled': {
    cause: 'A branch has both ordinary code and lines that `--in-place` has commented out.',
    remedy: 'If the lines are code, set the option `uncomment`.',
  },
  'idle-import': {
    cause: 'Only removed code uses an import, so the module may ship for nothing.',
    remedy: 'Put the import under the same `#if` as its use.',
  },
  'idle-plugin': {
    cause: 'The editor plugin is named in a tsconfig.json without files of its own, where the editor ignores it.',
    remedy: 'Move the entry into the tsconfig that has the sources.',
  },
  'ifdef-false': {
    cause: 'An `#ifdef` or `#ifndef` asks for a symbol that is false, which counts as defined.',
    remedy: 'Use `#if`, or leave the symbol undefined.',
  },
  'in-literal': {
    cause: 'A directive stands in a string or another literal, where it is only text.',
    remedy: 'Put the block around the literal, or set `templates`.',
  },
  'include-cycle': { cause: 'Files include each other.', remedy: 'Break the circle.' },
  'include-failed': {
    cause: 'An included file is missing, binary, outside the root, or not in this build.',
    remedy: 'Correct the path, or set `root`.',
  },
  'info-directive': { cause: 'An `#info` was reached.', remedy: 'Nothing needs to be done.' },
  'invalid-option': {
    cause: 'An option is unknown or has the wrong type, or a configuration does not parse.',
    remedy: 'Correct the configuration.',
  },
  irreversible: { cause: 'What `--in-place` would write could not be undone.', remedy: 'Write the result elsewhere.' },
  unverified: {
    cause: 'Nothing shows whether removed code has shipped.',
    remedy: 'Build with `hashif run`.',
  },
  leak: {
    cause: 'A built file holds code or text that its build should not have.',
    remedy: 'Build without caches, set `redact`, or use `hashif run`.',
  },
  limit: {
    cause: 'A file or a condition passes one of the limits on size and work.',
    remedy: 'Compute the value in the configuration.',
  },
  'missing-export': {
    cause: 'An import names an export that this build lacks and another has.',
    remedy: 'Guard the import too, or export the name in every build.',
  },
  'near-miss': { cause: 'A comment in a block looks like a misspelt directive.', remedy: 'Correct its spelling.' },
  'needed-code': {
    cause: 'Without the code of a one-line directive, the rest would not parse, or would mean something else.',
    remedy: 'Use `#if` with an `#else`.',
  },
  'never-wins': {
    cause: 'No values of the symbols put this branch into a build.',
    remedy: 'Correct the condition, or remove the branch.',
  },
  'nothing-to-remove': {
    cause: 'No code follows a one-line directive that is off.',
    remedy: 'Move the directive above its code.',
  },
  orphan: { cause: 'Nothing imports this file any more, now that a symbol is retired.', remedy: 'Delete the file.' },
  'remote-import': {
    cause: 'A template imports a URL, which hashif does not fetch.',
    remedy: 'Give the compiler that file, or import a copy.',
  },
  sampled: {
    cause: 'Only some of the choices of branches in a file were tried.',
    remedy: 'List your builds in the configuration.',
  },
  skipped: {
    cause: 'A directive was not read, so the text that it guards stays.',
    remedy: 'Write it as the message says.',
  },
  syntax: {
    cause: 'What is left of a script in some build does not parse.',
    remedy: 'Make every choice of branches a program.',
  },
  toggled: {
    cause: '`--in-place` has commented out all of a branch that the build has.',
    remedy: 'Set the option `uncomment`.',
  },
  unclosed: { cause: 'A block is never closed.', remedy: 'Add its `#endif`.' },
  unconfigured: {
    cause: 'A one-line directive is not configured, so its code stays.',
    remedy: 'Set it to true or false in the option `directives`.',
  },
  undecidable: { cause: 'A symbol cannot be retired here with certainty.', remedy: 'Change that place by hand first.' },
  undeclared: {
    cause: 'The build uses a name that only removed code declares.',
    remedy: 'Guard the use too, or declare the name in every branch.',
  },
  'unknown-function': {
    cause: 'A condition calls what is neither a pure built-in function nor a symbol.',
    remedy: 'Pass the function in `symbols`.',
  },
  'unknown-symbol': {
    cause: 'A condition reads a symbol that nothing defines.',
    remedy: 'Correct the name, define it, or ask whether it is defined.',
  },
  'unknown-tag': { cause: 'The build has no block with the tag to pick.', remedy: 'Correct the tag.' },
  unpaired: {
    cause: 'An `#else`, `#elif` or `#endif` has no open block, or the wrong one.',
    remedy: 'Add the opener, or remove the directive.',
  },
  unsupported: {
    cause: 'A directive or statement of another preprocessor is not supported.',
    remedy: 'Rewrite it as the message says.',
  },
  unsure: {
    cause: 'The branches do not parse together, so it is not certain where the comments are.',
    remedy: 'Put the regular expression in parentheses, or make the branches whole.',
  },
  'warning-directive': { cause: 'A `#warning` was reached.', remedy: 'Do what its text says.' },
};

/** Any code that is not hashif's own is one of TypeScript's, such as `TS2322`. */
export function descriptionOf(code: string): Description {
  if (Object.hasOwn(DESCRIPTIONS, code)) return DESCRIPTIONS[code as OwnCode];
  return {
    cause: `TypeScript reports the error ${code} in at least one build.`,
    remedy: 'Correct the code for the builds that the message names.',
  };
}
