import { delimited, type Grammar } from './delimited';

const STYLES: Grammar = {
  site: 'scss',
  line: '//',
  block: 'flat',
  inert: String.raw`\b[uU][rR][lL]\((?!\s*(?:['"$@]|/\*))[^)]*|\\[^]`,
  strings: [{ open: `["']`, echo: 'escaped' }],
};

/** Plain CSS has no `//` comments, but nothing else there starts a line with them. */
export const CSS = delimited({ ...STYLES, site: 'css', line: String.raw`//(?<=^\uFEFF?[ \t\xa0]*//)` });
export const SCSS = delimited(STYLES);
export const STYLUS = delimited({ ...STYLES, indented: true });
export const SASS = delimited({ ...STYLES, indented: true, endsByIndentation: true });
