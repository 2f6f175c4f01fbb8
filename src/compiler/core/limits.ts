/** Past one of these a file is refused. Each has its phrase, so that every error names it alike. */
export const LIMITS = {
  nesting: { most: 1000, phrase: 'the nesting limit of 1,000 blocks' },
  condition: { most: 10_000, phrase: 'the limit of 10,000 characters for a condition' },
  includes: { most: 64, phrase: 'the limit of 64 nested includes' },
  generated: { most: 64 * 2 ** 20, phrase: 'the limit of 64 MiB of generated text' },
  value: { most: 16 * 2 ** 20, phrase: 'the size limit of 16 MiB for a value' },
  defined: { most: 64 * 2 ** 20, phrase: 'the limit of 64 MiB for the values that one file defines' },
  fileWork: { most: 1024 * 2 ** 20, phrase: 'the work limit for one file' },
  work: { most: 128 * 2 ** 20, phrase: 'the work limit for one condition' },
} as const;
