const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const { test } = require('node:test');
const fc = require('fast-check');
const { preprocess } = require('../../dist/api');

// Each scanner is held against its language's real parser. A text is put together from pieces in which every `%` becomes
// `#info` with a number, in a comment or only in something like one. Both must find the same numbers in comments.

const numbersIn = (texts) =>
  [...new Set(texts.flatMap((text) => /^[\s/*#]*?#info (\d+)/.exec(text)?.[1] ?? []))].sort();

function agree(filename, pieces, commentsOf, { around = ['', ''], joints = ['', ' ', '\n'], count = 400 } = {}) {
  test(`${filename} has the comments that its parser finds`, async () => {
    const piece = fc.tuple(fc.constantFrom(...pieces), fc.constantFrom(...joints)).map((parts) => parts.join(''));
    let parsed = 0;
    const holds = async (chosen) => {
      let number = 0;
      const source = (around[0] + chosen.join('') + around[1]).replaceAll('%', () => `#info ${number++}`);
      const expected = await Promise.resolve(source)
        .then(commentsOf)
        .then(numbersIn, () => undefined);
      if (!expected) return;
      parsed++;
      const { diagnostics } = preprocess(source, { filename, onDiagnostic() {} });
      assert.deepEqual(
        { source, found: numbersIn(diagnostics.map(({ message }) => `#info ${message}`)) },
        { source, found: expected },
      );
    };
    const numRuns = count * Number(process.env.FUZZ_TIMES ?? 1);
    await fc.assert(fc.asyncProperty(fc.array(piece, { minLength: 1, maxLength: 6 }), holds), {
      seed: Number(process.env.FUZZ_SEED ?? 1),
      numRuns,
    });
    assert.ok(parsed > numRuns / 4, `Only ${parsed} texts parsed.`);
  });
}

/** What `pick` returns for each object in a tree. */
function gather(root, pick) {
  const seen = new Set([root]);
  for (const node of seen)
    for (const value of Object.values(node)) if (value && typeof value === 'object') seen.add(value);
  return [...seen].flatMap((node) => pick(node) ?? []);
}

const scriptComments = (code) =>
  require('@babel/parser')
    .parse(code, { sourceType: 'module', errorRecovery: true, plugins: ['jsx', 'typescript'] })
    .comments.map(({ value }) => value);
const htmlComments = (html) => gather(require('parse5').parseFragment(html), (node) => node.data);
const estreeComment = (node) => (node.type === 'Line' || node.type === 'Block' ? node.value : undefined);

const EXPRESSIONS = [
  'a /* % */',
  'f(a, // %\n b)',
  "'/* % */'",
  "'<!-- % -->'",
  "/'/.test(a) /* % */",
  'a / 2 /* % */',
  '`/* % */ ${a /* % */}`',
  'a < b /* % */',
  '{ a: { b: 1 } /* % */ }',
];
const MARKUP = [
  '<!-- % -->',
  "it's",
  'a /* % */ b',
  '<p title="<!-- % -->">a</p>',
  "<p title='>'><!-- % --></p>",
  '<br />',
  '<pre><!-- % --></pre>',
];
const each = (write) => EXPRESSIONS.map(write);

agree(
  'a.html',
  [
    ...MARKUP,
    '<textarea><!-- % --></textarea>',
    '<SCRIPT>"<!-- % -->"</SCRIPT>',
    '<a b=c/d>',
    'a < b',
    '<!-->',
    '<!-- <!-- % -->',
  ],
  htmlComments,
);

agree(
  'a.xml',
  [
    ...MARKUP,
    '<![CDATA[<!-- % -->]]>',
    '<style><item/><!-- % --></style>',
    '<textarea><!-- % --></textarea>',
    '<script><a/><!-- % --></script>',
    '<link><!-- % --></link>',
  ],
  (source) => {
    const comments = [];
    const parser = new (require('saxes').SaxesParser)();
    parser.on('comment', (text) => comments.push(text));
    parser.write(source.replace(/title="<!--/g, 'title="')).close();
    return comments;
  },
  { around: ['<?xml version="1.0"?><root>', '</root>'] },
);

agree(
  'a.vue',
  [
    ...MARKUP,
    ...each((code) => `{{ ${code} }}`),
    ...each((code) => `<i :a="${code}" />`),
    ...each((code) => `<i @b="g(${code})"></i>`),
  ].concat(
    '<Textarea><!-- % --></Textarea>',
    '<textarea><!-- % --></textarea>',
    '<template #a><!-- % --></template>',
    '<i v-pre>{{ /* % */ <!-- % --> }}</i>',
  ),
  (source) => {
    const { descriptor, errors } = require('@vue/compiler-sfc').parse(source, {
      templateParseOptions: { comments: true },
    });
    assert.deepEqual(errors, []);
    const [COMMENT, EXPRESSION] = [3, 4];
    return gather(descriptor.template.ast, ({ type, content, isStatic }) =>
      type === COMMENT ? content : type === EXPRESSION && !isStatic ? scriptComments(`(${content}\n)`) : undefined,
    ).concat(scriptComments(descriptor.script.content));
  },
  { around: ['<template>', '</template><script>"<!-- % -->" // %\n</script>'] },
);

agree(
  'a.svelte',
  [
    ...MARKUP,
    ...each((code) => `{${code}}`),
    ...each((code) => `<i a={${code}}></i>`),
    ...each((code) => `<i a="b {${code}} c"></i>`),
  ].concat(
    each((code) => `{#if ${code}}<!-- % -->{:else if ${code}}b{/if}`),
    '{"}"}',
    '<i {...a /* % */}></i>',
    '<Textarea><!-- % --></Textarea>',
  ),
  async (source) =>
    gather((await import('svelte/compiler')).parse(source, { modern: true }), (node) =>
      node.type === 'Comment' ? node.data : estreeComment(node),
    ),
);

agree(
  'a.astro',
  [...MARKUP, ...each((code) => `{${code}}`), ...each((code) => `<i a={${code}}></i>`), '{/* % */}']
    // Astro's own compiler is misled by a quote in a regular expression.
    .filter((piece) => !piece.includes('.test'))
    .concat(
      "{a.map((b) => <li>it's <!-- % -->{b /* % */}<br></li>)}",
      '{a && <><b>/* % */</b></>}',
      '<i is:raw>{a /* % */}</i>',
    ),
  async (source) => {
    const { code, diagnostics } = await (await import('@astrojs/compiler')).transform(source);
    assert.deepEqual(
      diagnostics.filter(({ severity }) => severity === 1),
      [],
    );
    const { ast } = await (await import('@astrojs/compiler')).parse(source);
    // The compiler leaves out an expression of nothing but a comment.
    const empty = gather(ast, (node) =>
      node.type === 'expression' && node.children.length === 1 ? node.children[0].value : undefined,
    );
    return [
      ...scriptComments(code),
      ...gather(ast, (node) => (node.type === 'comment' ? node.value : undefined)),
      ...empty.filter((text) => text.startsWith('/*')),
    ];
  },
  { around: ['---\nconst s = "<!-- % -->"; // %\n---\n<div>', '</div>'] },
);

const PROSE = [
  'text',
  "it's",
  'a ` b',
  '`<!-- % -->`',
  '# Title',
  '- a',
  '1. a',
  '> a',
  '***',
  '```\n<!-- % -->\n{/* % */}\n```',
  '~~~~\n~~~\n<!-- % -->\n~~~~',
  '- ```\n  <!-- % -->\n\n  ```',
  '> ```\n> <!-- % -->',
  '``a ` {/* % */}``',
];

agree(
  'a.md',
  [
    ...PROSE,
    '<!-- % -->',
    '  <!-- % -->',
    'a <!-- % --> b',
    '\\<!-- % -->',
    'a\n\n    <!-- % -->',
    '\n- a\n\n    <!-- % -->',
    '<div>\n`<!-- % -->`\n</div>\n',
    'a <b c',
    'a <b title="<!-- % -->">',
    '`a\n<!-- % -->\nb`',
  ],
  async (source) =>
    gather((await import('mdast-util-from-markdown')).fromMarkdown(source), (node) =>
      node.type === 'html' ? htmlComments(node.value) : undefined,
    ),
  { joints: ['\n', '\n\n', '\r\n'] },
);

agree(
  'a.mdx',
  [
    ...PROSE.map((piece) => piece.replace(/`<!-- % -->`/, '`{/* % */}`')),
    '{/* % */}',
    '    {/* % */}',
    'a {/* % */} b',
    '\\{/* % */}',
    ...each((code) => `a {${code}}`),
    ...each((code) => `<A b={${code}} c="/* % */" />`),
  ].concat("import 'a' // %\n", 'export function f() {\n\n  /* % */ "`"\n}\n', "{a && <b>it's {/* % */}</b>}"),
  async (source) => {
    const [{ fromMarkdown }, { mdxjs }, { mdxFromMarkdown }] = await Promise.all(
      ['mdast-util-from-markdown', 'micromark-extension-mdxjs', 'mdast-util-mdx'].map((name) => import(name)),
    );
    return gather(fromMarkdown(source, { extensions: [mdxjs()], mdastExtensions: [mdxFromMarkdown()] }), estreeComment);
  },
  { joints: ['\n', '\n\n'] },
);

agree(
  'a.yaml',
  [
    '# %',
    '  # %',
    'k: a # %',
    'k: a#b',
    "k: it's - '90s",
    'k: "a \\"\n  # %\n  b"',
    "k: 'a''\n  # %\n  b' # %",
    'k: | # %\n  # %\n\n  a',
    'k: >2-\n      a\n  # %',
    'k: |',
    "k: a\n  'b",
    "k: [a, 'b # %', it's, # %\n  {c: \"# %\"}]",
    'k: !t &a |\n  # %',
    'k:\n- |\n # %\n- a: |\n    # %\n  # %\n  b: 1',
    "k:\n  - - 'a\n      # %'",
    '"k": "# %"',
    '? a\n: |\n  # %',
    '--- |\n# %\n---',
    'k: a | b',
    'k: http://a/"b',
  ],
  (source) => {
    const yaml = require('yaml');
    assert.deepEqual(
      yaml.parseAllDocuments(source, { uniqueKeys: false }).flatMap(({ errors }) => errors),
      [],
    );
    return gather([...new yaml.Parser().parse(source)], (token) =>
      token.type === 'comment' ? token.source : undefined,
    );
  },
  { joints: ['\n', '\n\n', '\r\n'] },
);

// Bash prints a function back without its comments.
agree(
  'a.sh',
  [
    '# %',
    'a # %',
    'a "it\'s # %"',
    "a '\n# %\n'",
    'a "$(b \'"\')"',
    'a "${b:-"it\'s"}"',
    'a $# ${#b} c#d',
    "a $'\\''",
    'a <<E\n# %\n E\nE',
    "a <<-'E' <<F # %\n\tit's\n\tE\n# %\nF",
    'a $((1 << 2))',
    'a <<<b',
    'a "$(case b in c) d "\'";; esac)"',
    'a \\" \\#%',
    'a `b "\'"`',
  ],
  (source) => {
    const printed = execFileSync('bash', ['-c', `f() {\n:\n${source}\n}; declare -f f`], {
      encoding: 'utf8',
      stdio: 'pipe',
    });
    return source.match(/#info \d+/g)?.filter((words) => !new RegExp(`${words}\\b`).test(printed)) ?? [];
  },
  { joints: ['\n'], count: 150 },
);

test('a value stays data in YAML, TOML and GraphQL', async () => {
  const { parse: parseToml } = await import('smol-toml');
  const holds = (V) => {
    const echo = (filename, before) => preprocess(`${before} # #echo V`, { filename, symbols: { V } }).code;
    assert.equal(require('yaml').parse(echo('a.yaml', 'a:')).a, V);
    assert.equal(parseToml(echo('a.toml', 'a =')).a, V);
    assert.equal(require('graphql').parseValue(echo('a.graphql', '')).value, V);
  };
  fc.assert(
    fc.property(
      fc.string({
        unit: fc.oneof(fc.constantFrom(...'"\\\n\0\x7f\x85\uFEFF#'), fc.string({ unit: 'binary', maxLength: 1 })),
      }),
      holds,
    ),
    { seed: 1 },
  );
});
