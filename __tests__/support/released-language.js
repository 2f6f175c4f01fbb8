// Rows of released.test.js. A release adds rows here, and changes or removes none.

export const words = (text) => text.trim().split(/\s+/);

export const SYMBOLS = { T: true, F: false, N: 2, S: 'ios', LIST: [1, 2], 'APP-PLUS': true, twice: (n) => n * 2 };

/** A source, what `SYMBOLS` leave of it apart from white space, and more options. `part.js` holds `PART`. */
export const PART = '/* #echo N */';
export const DIRECTIVES = [
  ['/* #if T */ a /* #else */ b /* #endif */', 'a'],
  ['/* #if F */ a /* #else label */ b /* #endif label */', 'b'],
  ...['elif T', 'elseif T', 'else if T', 'elifdef N', 'elifndef X'].map((branch) => [
    `/* #if F */ a /* #${branch} */ b /* #else */ c /* #endif */`,
    'b',
  ]),
  ...['ifdef N', 'ifndef X', 'ifdef X || N', 'ifdef APP-PLUS', 'if(T)', 'if!F', 'if[T]', 'IF T'].map((opener) => [
    `/* #${opener} */ a /* #else */ b /* #endif */`,
    'a',
  ]),
  ...['//#', '// #', '/// #', '// #!', '// prose #!', '// @ts-ignore #', '// @ts-expect-error #'].map((start) => [
    `${start}if F\na\n${start}endif\nb`,
    'b',
  ]),
  ...['/*! #', '/** #', '/* // #'].map((start) => [`${start}if F */ a ${start}endif */ b`, 'b']),
  ['<p>{/* #if F */}a{/* #endif */}</p>', '<p></p>', { filename: 'a.jsx' }],
  ['/// #xif F\na\n/// #xelif T\nb\n/// #xelse\nc\n/// #xendif', 'b', { prefixes: ['#x'] }],
  ['// #debug\na;\nb;', 'b;', { directives: { debug: false } }],
  ['// #debug: a reason\na;\nb;', 'b;', { directives: { debug: false } }],
  ['f(/* #debug */ a, b);', 'f(b);', { directives: { debug: false } }],
  ['a; // #!debug\nb;', 'b;', { directives: { debug: false } }],
  ['// #define X\n/* #echo X */', 'true'],
  ['// #define X = N + 1\n/* #echo X */', '3'],
  ['// #define X 3\n/* #echo X */', '3'],
  ['// #undef N\n/* #echo defined(N) */', 'false'],
  ['/* #exclude */ a /* #endexclude */ b', 'b'],
  ['// #ignore\na', ''],
  ['// #if T\n// #code a\n// #endif', 'a'],
  ['/* #if T ** a /* #endif */', 'a'],
  ['/*#if T\na\n//#else */\nb\n//#endif', 'a'],
  ['<!-- #if T !>a<!-- #endif -->', 'a', { filename: 'a.html' }],
  ...['"part.js"', "'part.js'", '<part.js>', 'part.js'].map((file) => [`// #include ${file}`, '2']),
  ['// #include-static "part.js"', PART],
  ['/* #echo S */', '"ios"'],
  ['"on /* #echo S */"', '"on ios"'],
  ['/* #exec S */', 'ios'],
  ['// #for n of LIST\nf(/* #echo n */);\n// #endfor', 'f(1);f(2);'],
  ['// #foreach $N in LIST\nf($N);\n// #endfor', 'f(1);f(2);'],
  ['a; // [X/]\n/* [X] */ b; /* [/X] */ c;', 'c;', { tags: { X: false } }],
  ['/* #ifset N */ a /* #endif */ /* #ifnset N */ b /* #endif */', 'a'],
  ['// #set _X = 2\n/* #echo _X */\n// #unset _X\n/* #echo defined(_X) */', '2 false'],
  ['/* #ifdef X | N & T */ a /* #endif */', 'a'],
  ['/* #ifndef X || N */ a /* #endif */ b', 'b'],
  ['##if F\na\n##endif\nb', 'b', { filename: 'a.sh' }],
  ['// #include none.js\na;', 'a;', { directives: { include: true } }],
  ...['{ a: 1, b: 2 }', "'[1, 2]'", "'1,2'"].map((list) => [
    `// #for n of ${list}\nf(/* #exec n */);\n// #endfor`,
    'f(1);f(2);',
  ]),
  ['/* IF_paid */ a /* FI_paid */ b', 'b', { markers: [{ start: 'IF_', end: 'FI_', when: 'F' }] }],
  ['//>>from\na\n///: to\nb', 'b', { markers: [{ start: 'from', end: 'to', when: 'F' }] }],
  ['<p><!-- #echo "<" --></p>', '<p>&lt;</p>', { filename: 'a.html' }],
  ['a { top: /* #echo "4px" */ }', 'a { top: 4px }', { filename: 'a.css' }],
  ['a: # #echo LIST', 'a: [1,2]', { filename: 'a.yaml' }],
  ['a = # #echo T', 'a = True', { filename: 'a.py' }],
  ['// hashif-ignore\n// #warning slow', '// hashif-ignore'],
  ['// hashif-ignore warning-directive -- why\n// #warning slow', '// hashif-ignore warning-directive -- why'],
  ['/* @ifdef N */ /* @echo S */ /* @endif */', 'ios', { prefixes: ['@'] }],
  ['@echo S', 'ios', { prefixes: ['@'], filename: 'a.txt' }],
  ...[
    ['{{ if (F) { }} a {{ } else if (T) { }} b {{ } else { }} c {{ } }}', 'b'],
    ['{{ for (var i = 0; i < N; i++) { }} a{{= i }} {{ } }}', 'a0 a1'],
    ['{{ for (const n of LIST) { }} a{{= n }} {{ } }}', 'a1 a2'],
    ['{{ var a = 1; a += N; a++ }} {{= a }}', '4'],
    ['{{- "<" }}', '&lt;'],
    ['{{ ignore(this) }} a', ''],
  ].map((row) => [...row, { filename: 'a.psol' }]),
];

/** Each is true with `SYMBOLS`. */
export const CONDITIONS = [
  'defined(F) && !defined(X)',
  "typeof N === 'number' && typeof X === 'undefined'",
  "range(1, 4).join() === '1,2,3'",
  'twice(N) === 4',
  'X.y.z() === undefined',
  "S = 'ios'",
  '[T || F] && ![F]',
  'APP-PLUS',
  "!'false' && !'FALSE' && !'0'",
  "'false' == false && 'true' == true",
  "'1.10.0' > '1.9.0' && '1.10.0' > 1.9.0",
  'LIST.0 === 1',
  "'9.0.0-rc.1' < 9.0.0 && 'v9.0.0+5' == 9.0.0 && '1.19.4' < 1.20",
  "process.env.NODE_ENV === 'test'",
  '/^i/.test(S) && /o/.exec(S).index === 1',
  'LIST.some((n) => n > 1) && LIST.every(function (n) { return n; })',
  '(N ** 3 % 5 << 1 | 1) === 7 && (X ?? N) === (T ? 2 : 0) && `${S}` === S',
  'isNaN(NaN) && !isFinite(Infinity) && Number.MIN_SAFE_INTEGER < Number.EPSILON < Number.MAX_SAFE_INTEGER',
  "({ a: 1 }).hasOwnProperty('a') && Math.PI > 3",
];

/** What a condition may call: the owner as it is written there, the names, and arguments that they all take. */
export const FUNCTIONS = [
  ['', 'parseInt parseFloat isNaN isFinite Boolean String Number BigInt', "'12'"],
  ['', 'encodeURI encodeURIComponent decodeURI decodeURIComponent', "'a/%20b'"],
  ['Number.', 'isInteger isSafeInteger isFinite isNaN parseInt parseFloat', '1.5'],
  ['Math.', 'abs ceil floor round trunc sign min max pow sqrt cbrt hypot exp expm1 log log2 log10 log1p', '2.5, 2'],
  ['Math.', 'sin cos tan asin acos atan atan2 sinh cosh tanh asinh acosh atanh clz32 fround imul', '1, 2'],
  ['JSON.', 'stringify parse', "'[1]'"],
  ['Object.', 'keys values entries fromEntries hasOwn is', "[['a', 1]], 0"],
  ['Array.', 'isArray of', '[1]'],
  ["'aB'.", 'at charAt charCodeAt codePointAt padEnd padStart repeat slice substr substring', '1'],
  ["'aB'.", 'concat endsWith includes indexOf lastIndexOf localeCompare match search split startsWith', "'a'"],
  ["'aBa'.", 'replace replaceAll', "'a', 'c'"],
  ["' aB '.", 'normalize toLowerCase toUpperCase toLocaleLowerCase toLocaleUpperCase', ''],
  ["' aB '.", 'toString trim trimEnd trimStart valueOf', ''],
  ['(1.5).', 'toExponential toFixed toPrecision toString valueOf', '2'],
  ['[2, 1].', 'at concat flat includes indexOf join lastIndexOf slice toReversed toSpliced toString with', '1, 1'],
  ['[2, 1].', 'every filter find findIndex findLast findLastIndex flatMap map some', '(n) => n > 1'],
  ['[2, 1].', 'reduce reduceRight toSorted', '(a, b) => a - b'],
];

/** The comment around a directive, and the extensions that have it. */
export const KINDS = [
  ['/* ', ' */', 'js jsx mjs cjs ts tsx mts cts uts wxs sjs qs json jsonc json5 webmanifest babelrc'],
  ['/* ', ' */', 'css pcss postcss scss less sass styl stylus wxss acss qss ttss jxss'],
  ['// ', '', 'psol sol java kt kts scala groovy gradle c h cc cpp cxx hpp cs go rs swift dart proto'],
  ['// ', '', 'glsl vert frag comp hlsl wgsl txt'],
  ['<!-- ', ' -->', 'html htm xhtml xml svg xsl xslt plist vue nvue uvue mpx wpy ux svelte astro md markdown'],
  ['<!-- ', ' -->', 'wxml axml ttml swan ksml jxml xhsml'],
  ['{/* ', ' */}', 'mdx'],
  ['# ', '', 'yaml yml toml graphql gql py coffee sh bash zsh ksh'],
];

const nested = (depth) => '// #if T\n'.repeat(depth) + '// #endif\n'.repeat(depth);
const asking = (condition) => `// #if ${condition}\n// #endif`;

/** What has a limit, and a source that is just within it. A release may raise a limit, so what lies beyond is not here. */
export const WITHIN_LIMITS = [
  ['1,000 nested blocks', nested(1000)],
  ['a condition of 10,000 characters', asking('A'.repeat(10_000))],
  ['64 nested includes', '// #include 1.js'],
  ['64 MiB of added text', "// #exec ' '.repeat(15 * 2 ** 20)\n".repeat(4)],
  ['a string of 16 MiB', asking("'x'.repeat(16 * 2 ** 20)")],
  ['a BigInt of 65,536 bits', asking('2n ** 32_000n')],
  ['the work of one condition', asking('range(0, 100_000).every((n) => n >= 0)')],
  ['the work of one file', `${asking('range(0, 100_000).every((n) => n >= 0)')}\n`.repeat(8)],
  ['64 MiB of defined values', [1, 2, 3, 4].map((n) => `// #define S${n} = 'x'.repeat(15 * 2 ** 20)\n`).join('')],
  ['8 layers of hidden code', `// #if T\n${'// #code '.repeat(8)}a\n// #endif`],
];

export const CODES = words(`
  bad-condition bad-value condition-failed directive-failed encoding error-directive foreign-tree include-cycle
  include-failed invalid-option irreversible leak limit needed-code syntax unclosed undecidable unknown-function
  unknown-symbol unknown-tag unpaired unsupported unsure
  half-toggled near-miss never-wins nothing-to-remove skipped unconfigured undeclared warning-directive
  bypassed captured doubtful-condition ifdef-false in-literal remote-import
  decision info-directive sampled toggled
  absent-file idle-import idle-plugin missing-export orphan
`);
