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
  advice: [
    'bypassed',
    'captured',
    'doubtful-condition',
    'idle-import',
    'idle-plugin',
    'ifdef-false',
    'in-literal',
    'missing-export',
    'orphan',
    'remote-import',
  ],
  info: ['decision', 'info-directive', 'sampled', 'toggled', 'unverified'],
} as const;

export type OwnCode = (typeof CODES)[keyof typeof CODES][number];

export type DiagnosticCode = OwnCode | `TS${number}`;
