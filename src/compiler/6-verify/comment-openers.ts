// What starts a comment in any language, judged by the characters alone. The scanners are not asked, because the checks
// in this folder must also work where a scanner is wrong or the language is unknown.

/** Openers that may have code before them on their line. */
const ANYWHERE = [
  /\{?\/\*+!?/, // C, CSS, JavaScript and JSX: `/*`, `/**`, `/*!`, `{/*`
  /(?<!:)\/\/+[!-]?/, // C, JavaScript, Rust and Pug: `//`, `///`, `//!`, `//-`, but not the slashes of `https://`
  /<!-*/, // HTML and XML: `<!--`
  /\{\{!-*/, // Handlebars: `{{!`, `{{!--`
  /<%(?:#|--)/, // EJS, ERB and JSP: `<%#`, `<%--`
  /[{<]#/, // Jinja, Twig and PowerShell: `{#`, `<#`
  /\(\*/, // OCaml and Pascal: `(*`
  /\{-/, // Haskell and Elm: `{-`
  /@\*/, // Razor: `@*`
  /(?<![^\s>])#+(?=[ \t])/, // Shell, Python and YAML: `# `, but not the end of `C# `
  /(?<=\s)--/, // SQL and Lua: `a = 1 --`, but not `i--`
];

/** Openers that count only at the start of a line, since elsewhere they are mostly operators or quotes. */
const AT_LINE_START = [
  /--+/, // SQL, Lua and Haskell
  /;+/, // Lisp, assembly and INI
  /%+/, // TeX, Erlang and MATLAB
  /!/, // Fortran
  /'(?= )/, // Visual Basic
  /::|rem(?= )/, // Batch files
];

function anyOf(patterns: RegExp[]): string {
  return patterns.map(({ source }) => source).join('|');
}

/** An opener and the blanks behind it, at the end of a part of a line. */
const TRAILING_OPENER = new RegExp(
  String.raw`(?:${anyOf(ANYWHERE)}|(?<=^[ \t]*)(?:${anyOf(AT_LINE_START)}))[ \t\xa0]*$`,
  'i',
);
const LAST_LINE = /[^\r\n]*$/;
/** A line break and the margin of a block comment's next line, such as ` * `. */
const TRAILING_MARGIN = /[\r\n][ \t*]*$/;

/** How many characters before an offset are searched. A minified file may be one line of megabytes. */
const LOOK_BACK = 80;

/** The opener and the blanks that directly precede `offset`, as `// ` precedes the `#` of `// #if`. It may be empty. */
export function openerBefore(text: string, offset: number): string {
  const line = LAST_LINE.exec(textBefore(text, offset))![0];
  return TRAILING_OPENER.exec(line)?.[0] ?? '';
}

/** Whether only blanks and stars stand between a line break and `offset`, as before the `#` of ` * #endif`. */
export function followsMargin(text: string, offset: number): boolean {
  return TRAILING_MARGIN.test(textBefore(text, offset));
}

function textBefore(text: string, offset: number): string {
  return text.slice(Math.max(0, offset - LOOK_BACK), offset);
}
