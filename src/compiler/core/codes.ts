/**
 * Every diagnostic code. docs/diagnostics.md explains each. `advice` is a warning that `strict` does not raise, since
 * the build may well be right.
 */
export const CODES = {
  error: [
    'absent-file',
    'bad-condition',
    'bad-value',
    'condition-failed',
    'directive-failed',
    'encoding',
    'error-directive',
    'foreign-tree',
    'include-cycle',
    'include-failed',
    'invalid-option',
    'irreversible',
    'leak',
    'limit',
    'needed-code',
    'syntax',
    'unclosed',
    'undecidable',
    'unknown-function',
    'unknown-symbol',
    'unknown-tag',
    'unpaired',
    'unsupported',
    'unsure',
  ],
  warning: [
    'half-toggled',
    'near-miss',
    'never-wins',
    'nothing-to-remove',
    'skipped',
    'unconfigured',
    'undeclared',
    'warning-directive',
  ],
  advice: ['bypassed', 'captured', 'doubtful-condition', 'ifdef-false', 'in-literal', 'remote-import'],
  info: ['decision', 'info-directive', 'sampled', 'toggled'],
} as const;

export type DiagnosticCode = (typeof CODES)[keyof typeof CODES][number] | `TS${number}`;
