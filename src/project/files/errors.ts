/** A wrong call, such as one that names no file. It is thrown before anything is changed. */
export class UsageError extends Error {}

/** One file cannot be used. It is reported in its turn, and the other files go ahead. */
export class FileError extends Error {}

export function isSystemError(error: unknown): error is NodeJS.ErrnoException {
  return typeof (error as NodeJS.ErrnoException | undefined)?.syscall === 'string';
}

const SYSTEM_ERRORS: Record<string, string> = {
  EACCES: 'may not be opened. Change its permissions, or leave it out',
  EEXIST: 'is a file, where a folder is needed. Choose another path',
  EISDIR: 'is a folder, where a file is needed. Choose another path',
  ELOOP: 'is a link that leads back to itself. Mend or remove it',
  ENOTDIR: 'leads through a file, where a folder is needed. Choose another path',
};

/** The message of an error, with a remedy for those of the system that users often meet. */
export function explain(error: NodeJS.ErrnoException): string {
  const cause = SYSTEM_ERRORS[error.code ?? ''];
  if (error.code === 'ENOSPC' || error.code === 'EDQUOT')
    return `The disk is full${error.path ? `, so ${(error as { dest?: string }).dest ?? error.path} cannot be written` : ''}. Free some space, and try again.`;
  return cause && error.path ? `${error.path} ${cause}.` : error.message;
}
