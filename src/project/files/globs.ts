import { slashed } from './paths';

// In a glob, `/` separates folders on every system and `\` escapes a character. So a glob is no path: it must never be
// `slashed`, and a path must be escaped to become one. The compiler holds us to the first.

export type Glob = string & { readonly isGlob: true };

/** The one in `src\ui`, which escapes nothing. On Windows that holds for the one in `src\*.js` too. */
const SEPARATING_BACKSLASH = process.platform === 'win32' ? /\\(?![()[\]{}!+@])/g : /\\(?=\w)/g;
/** What a glob would misread in the name of a folder, such as the brackets of `app/[id]`. */
const GLOB_SYNTAX = /[()[\]{}*?!+@]/g;
const ESCAPE = /\\(.)/g;

/** A pattern as a user has written it, who may have separated folders by backslashes. It leaves a glob as it is. */
export function globOf(written: string): Glob {
  return written.replace(SEPARATING_BACKSLASH, '/') as Glob;
}

/** The glob that matches just this path, and then `rest`. */
export function globForPath(path: string, rest = ''): Glob {
  const base = slashed(path).replace(GLOB_SYNTAX, '\\$&');
  return (rest === '' ? base : `${base.replace(/\/$/, '')}/${rest}`) as Glob;
}

/** The path that a glob without wildcards stands for. */
export function pathOfGlob(glob: string): string {
  return glob.replace(ESCAPE, '$1');
}
