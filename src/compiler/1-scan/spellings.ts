import { isExpression } from '../conditions/parse';
import { lazy } from '../core/lazy';
import type { Settings } from '../core/options';
import type { Spelling } from './token';

const NAME = String.raw`[\p{ID_Start}_$][\p{ID_Continue}$-]*`;

/** The parts of the arguments that have more than one. */
export const forms = lazy(() => ({
  define: new RegExp(String.raw`^(${NAME})(?:\s*(=)\s*(.*)|\s*\/\/.*|\s+(.+))?$`, 'su'),
  undef: new RegExp(String.raw`^(${NAME})(?:\s*\/\/.*)?$`, 'su'),
  for: new RegExp(String.raw`^(${NAME})\s+of\s+(.+)$`, 'su'),
  foreach: new RegExp(String.raw`^(${NAME})\s+in\s+(.+)$`, 'su'),
  include: /^(?:"([^"]+)"|'([^']+)'|<([^>]+)>|([^\s"'<]+))$/,
}));

const isEmpty = (argument: string): boolean => argument === '';
const isLabel = (argument: string): boolean => /^(?:\S*$|\/[/*])/.test(argument);
const isPath = (argument: string): boolean => forms().include.test(argument) && isNoCommentedOutCode(argument);

/** jscc's names, such as `_DEBUG`. With any other, `#set` and `#unset` are prose. */
export const JSCC_NAME = /^_[\dA-Z][\dA-Z_]*(?![\w$])/;

/** A project with a symbol such as `_DEBUG` may come from jscc, and have its `$_NAME` in any file. */
export function usesJsccNames({ symbols }: Settings): boolean {
  for (const name in symbols) if (name[0] === '_' && JSCC_NAME.test(name)) return true;
  return false;
}

/** The attributes of a web server's own `<!--#exec cmd="date" -->`. */
const SERVER_SIDE = /^(?:cmd|cgi)=["']/;

/** What follows `#error` or `#debug` where that is a private member or a selector that has been commented out. */
const COMMENTED_OUT = [
  /^(?:=(?!=)|[;,]|!?:)/, // a field, `#error = null;`, or a list of selectors
  /^\(.*\)\s*(?::.*)?\{/, // a method: `#error(cause) {`
  /^\{\s*(?:$|\}|[\w-]+\s*:)/, // a rule: `#error { color: red }`
];

/** Only directives whose argument is free text need this. The forms of the others exclude such text anyway. */
export function isNoCommentedOutCode(argument: string): boolean {
  return !COMMENTED_OUT.some((pattern) => pattern.test(argument));
}

function isDefinition(argument: string): boolean {
  const match = forms().define.exec(argument);
  return match !== null && (match[4] === undefined || isExpression(match[4]));
}

function isLoop(kind: 'for' | 'foreach'): (argument: string) => boolean {
  return (argument) => isExpression(forms()[kind].exec(argument)?.[2] ?? '');
}

const MESSAGE = { form: isNoCommentedOutCode, mayGoOn: true, mayBeLabel: true };
const IF: Spelling = { kind: 'if', role: 'open', family: 'if', question: 'truth' };
const ELIF: Spelling = { ...IF, kind: 'elif', role: 'branch' };

/** Every built-in name. A new directive is a row here and a handler in 3-plan/handlers.ts. */
export const SPELLINGS: ReadonlyMap<string, Spelling> = new Map<string, Spelling>([
  ['if', IF],
  ['ifdef', { ...IF, question: 'defined' }],
  ['ifndef', { ...IF, question: 'defined', negates: true }],
  ['ifset', { ...IF, question: 'defined' }],
  ['ifnset', { ...IF, question: 'defined', negates: true }],
  ['elifdef', { ...ELIF, question: 'defined' }],
  ['elifndef', { ...ELIF, question: 'defined', negates: true }],
  ['elif', ELIF],
  ['elseif', ELIF],
  ['else if', ELIF],
  ['else', { kind: 'else', role: 'branch', family: 'if' }],
  ['endif', { kind: 'end', role: 'close', family: 'if' }],
  ['exclude', { kind: 'exclude', role: 'open', family: 'exclude', form: isEmpty }],
  ['endexclude', { kind: 'end', role: 'close', family: 'exclude', form: isLabel }],
  ['for', { kind: 'for', role: 'open', family: 'for', form: isLoop('for') }],
  ['foreach', { kind: 'foreach', role: 'open', family: 'for', form: isLoop('foreach') }],
  ['endfor', { kind: 'end', role: 'close', family: 'for', form: isLabel }],
  ['define', { kind: 'define', form: isDefinition }],
  ['undef', { kind: 'undef', form: (argument) => forms().undef.test(argument) }],
  [
    'set',
    { kind: 'define', form: (argument) => JSCC_NAME.test(argument) && forms().define.test(argument), bareValue: null },
  ],
  ['unset', { kind: 'undef', form: (argument) => JSCC_NAME.test(argument) && forms().undef.test(argument) }],
  ['error', { kind: 'error', ...MESSAGE }],
  ['warning', { kind: 'warning', ...MESSAGE }],
  ['info', { kind: 'info', ...MESSAGE }],
  ['ignore', { kind: 'ignore', form: isEmpty, mayBeLabel: true }],
  ['code', { kind: 'code', mayGoOn: true }],
  ['include', { kind: 'include', form: isPath }],
  ['include-static', { kind: 'include-static', form: isPath }],
  ['echo', { kind: 'echo', form: isExpression, quoted: 'anywhere' }],
  [
    'exec',
    { kind: 'exec', form: (argument) => isExpression(argument) && !SERVER_SIDE.test(argument), quoted: 'attribute' },
  ],
  ['debug', { kind: 'one-line', form: isEmpty, mayGoOn: true }],
]);

/** Where a prefix gives a name another meaning, or with `null` none. */
export const DIALECTS: ReadonlyMap<string, ReadonlyMap<string, Spelling | null>> = new Map([
  [
    '@',
    new Map<string, Spelling | null>([
      // JSDoc's @ignore must not empty a file.
      ['ignore', null],
      // Sass has an @extend too, which takes a selector.
      ['extend', { kind: 'unsupported', form: (argument) => /^(?:\.\.?\/)*\w[\w./-]*\.\w+$/.test(argument) }],
      ['endextend', { kind: 'unsupported', form: isEmpty }],
      ['extendable', { kind: 'unsupported', form: isEmpty }],
    ]),
  ],
]);

/** The prefix that may follow prose, and under which any name is a one-line directive. */
export const LOOSE_PREFIX = '#!';

/** The prefix under which text is pasted: `echo` outside a string escapes nothing, and words join up. */
export const PASTING_PREFIX = '@';

/** What an input method for Chinese or Japanese writes for `#`. It starts no directive, and is reported. */
export const WIDE_HASH = '\uFF03';

/** What a tag of Psol's templates starts with. */
export const PSOL_PREFIX = '{{';

export const ONE_LINE: Spelling = { kind: 'one-line', mayGoOn: true };
export const HIDDEN_CODE: Spelling = { kind: 'code' };
export const NEAR_MISS: Spelling = { kind: 'near-miss' };

export const IN_LONG_COMMENT: Spelling = {
  ...NEAR_MISS,
  cause:
    'its comment goes on, and would be removed with it. If it is meant as a directive, give it a comment of its own',
};

export const BEHIND_ONE_HASH: Spelling = {
  ...NEAR_MISS,
  cause:
    'behind `##` it counts as a line that is commented out. If it is meant as a directive, put a space between the two',
};

export const TAGS = {
  line: { kind: 'tag-line' },
  open: { kind: 'tag', role: 'open', family: 'tag' },
  close: { kind: 'end', role: 'close', family: 'tag' },
} satisfies Record<string, Spelling>;
