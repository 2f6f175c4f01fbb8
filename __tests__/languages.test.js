import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import { preprocess } from '../src/api';
import { lines } from './support/babel';

const run = (filename, source, options) =>
  preprocess(source, { filename, directives: { debug: false }, ...options }).code;

describe('what only looks like a directive stays, and hides no real one', () => {
  const STYLES = {
    '//': (words) => `// ${words}`,
    '/*': (words) => `/* ${words} */`,
    '<!--': (words) => `<!-- ${words} -->`,
    '#': (words) => `# ${words}`,
  };

  test.each([
    ['a.ts', '//', 'x = <T>a / 2; y = b! / 3; z = `${{ a: `\n// #if A\n` }}`;'],
    ['a.js', '//', 'if (f(")")) /[`]/.test(a); x = (a) / 2 // `\n'],
    ['a.js', '//', 'x = {} / 2; y = "/*"; function f() {} /`/.test(a);'],
    ['a.tsx', '//', "f = <T,>(x: T) => x; type G = <T>(x: T) => T; p = <p a='`'>don't /* ` <B<T> /></p>;"],
    ['a.json', '//', '["// #if A", "\\"/*"]'],
    ['a.css', '/*', 'a { b: url(//x/*y.png); c: "/* #if A */" }'],
    ['a.less', '//', "a { b: url(//x/y.png); c: '// #if A' }"],
    ['a.java', '//', 's = """\n// #if A\n"""; c = \'"\';'],
    ['a.cpp', '//', '#if REAL\ns = R"x(\n// #if A\n)x"; n = 1\'000;'],
    [
      'a.html',
      '<!--',
      '<a title="<!-- #if A -->">it\'s</a><textarea><!-- #if A --></textarea><script>"<!-- #if A -->"</script>',
    ],
    ['a.svg', '<!--', '<![CDATA[<!-- #if A -->]]><script href="a"/>'],
    ['a.vue', '<!--', "<p>{{ '<!-- #if A -->' }}</p>"],
    ['a.svelte', '<!--', '<p on:click={() => a > "}"}>{\'<!-- #if A -->\'}</p>'],
    ['a.md', '<!--', '```\n<!-- #if A -->\n```\nUse `<!-- #if A -->`, a <b\n\n    <!-- #if A -->\n'],
    ['a.yaml', '#', "a: it's\nb: |\n  # #if A\n\n  x\nc: 'q\n  # #if A\n  r'\n#if this breaks"],
    ['a.toml', '#', 'a = """\n# #if A\n"""\nb = \'c:\\\''],
    ['a.sh', '#', "echo $# \"it's\"\ncat <<-EOF\n# #if A\nit's\nEOF\n# don't"],
    ['a.bash', '#', 'cat <<A <<"B"\n# #if A\nA\n# #if A\nB'],
    ['a.zsh', '#', "cat <<'A'\n\"\nA\necho $((1 << n))"],
    ['a.ksh', '#', "cat <<-\\E 'x\n'\n\t# #if A\n\tE\ncat <<<word\ncat <<E\n# #if A\nE"],
    ['a.sh', '#', 'cat <<E\n E\n# #if A\nE\ncat <<-E\n\tE'],
    ['a.sh', '#', `v="$(cut -d'"' -f4)" w="\${x:-"it's"}" y="$(case $a in b) echo "'";; esac)"`],
    ['a.rs', '//', `fn f<'a>(c: &'a u8) { ('"', "can't /*", r#"\n// #if A\n"#, "\n// #if A\n"); } /* /* */ " */`],
    ['a.kt', '//', 'val s = "${f("/*")}" + """\n// #if A\n${"""x"""}\\"""'],
    ['a.cs', '//', 's = @"\\" + @"a""\n// #if A\n" + """"\n"""\n// #if A\n"""";'],
    ['a.swift', '//', 'let s = "\\(f("/*"))" + #"\\"# + """\n// #if A\n"""'],
    ['a.py', '#', 's = """a \\"""\n# #if A\n"""'],
    ['a.coffee', '#', '###\nit\'s\n###\ns = "#{f "\'"}\n# #if A\n"'],
    ['a.glsl', '//', '/* #if A\nold();\n#endif */'],
    ['a.unknown', '//', 'text // #if A'],
  ])('%s', (filename, style, text) => {
    const comment = STYLES[style];
    expect(run(filename, lines(text, comment('#if A'), 'lost', comment('#endif'), ''))).toBe(`${text}\n`);
  });
});

test('a script in markup is JavaScript, and a style is CSS', () => {
  const page = (...inner) =>
    lines('<script lang="ts">', ...inner.slice(0, -1), '</script><style lang="scss">', inner.at(-1), '</style>');
  expect(run('a.vue', page('if (a)', '// #debug', 'log(1,', '2);', 'a {} // #debug'))).toBe(
    lines('<script lang="ts">', 'if (a)', '{}', '</script><style lang="scss">', '</style>'),
  );
});

test("a web server's own conditions are refused, not taken for false", () => {
  expect(() => run('a.html', '<!--#if expr="$x" -->a<!--#endif -->')).toThrow('server-side includes');
});

test('JSON keeps no stray comma', () => {
  expect(JSON.parse(run('a.json', lines('[', '/* #if A */ 1 /* #endif */,', '2,', '// #debug', '3', ']')))).toEqual([
    2,
  ]);
});

test.each(['\n', '\r\n', '\r'])('line ends %j and the byte-order mark stay', (end) => {
  const source = `\uFEFF${['//\u00a0#if\tA', 'a();', '\u00a0// #endif', 'b();', ''].join(end)}`;
  expect(run('a.js', source)).toBe(`\uFEFFb();${end}`);
  expect(run('a.js', source, { output: 'blank' })).toBe(`\uFEFF${end.repeat(3)}b();${end}`);
});

test('tokens do not fuse where text is cut from between them', () => {
  expect(run('a.js', 'typeof/* #if A */!/* #endif */x; a +/* #if A */1+/* #endif */+b')).toBe('typeof x; a + +b');
});

test('UTF-16 that was read as UTF-8 is refused', () => {
  expect(() => run('a.js', Buffer.from('\uFEFF// #if A', 'utf16le').toString())).toThrow('UTF-16');
});

test('a text without a name is taken for what its comments suggest', () => {
  expect(preprocess('<p><!-- #if A -->x<!-- #endif --></p>').code).toBe('<p></p>');
  expect(preprocess('f(/* #if A */ x /* #endif */)').code).toBe('f()');
});

test('a source map is made only when asked for', () => {
  const source = lines('/* #if A */', 'a {}', '/* #endif */', 'b { c: /* #echo "long value" */; top: 0 }');
  expect(preprocess(source, { filename: 'a.css' }).map).toBeNull();
  const { code, map } = preprocess(source, { filename: 'a.css', sourceMap: true });
  expect(originalPositionFor(new TraceMap(map.toString()), { line: 1, column: code.indexOf('top') })).toMatchObject({
    source: 'a.css',
    line: 4,
    column: 33,
  });
});

test.each([
  ['a.vue', '<i :a="[1, /* #if A */ 2 /* #endif */, 3]" />', '<i :a="[1,  3]" />'],
  ['a.vue', '<p>{{ f(/* #debug */ a, b) }}</p>', '<p>{{ f(  b) }}</p>'],
  ['a.vue', '<i18n>[1, /* #if A */ 2 /* #endif */]</i18n>', '<i18n>[1 ]</i18n>'],
  ['a.vue', lines('<i', '// #if A', 'b', '// #endif', '/>'), lines('<i', '/>')],
  ['a.svelte', '<p class="a {f(/* #if A */ "}" /* #endif */)}">', '<p class="a {f()}">'],
  ['a.astro', "{l.map(() => <li>it's<br><!-- #if A -->b<!-- #endif --></li>)}", "{l.map(() => <li>it's<br></li>)}"],
  ['a.astro', '{[<a />, /* #if A */ 1 /* #endif */, <b />]}', '{[<a />,  <b />]}'],
  ['a.mdx', lines('import {', '// #if A', 'a,', '// #endif', '', "} from 'a'"), lines('import {', '', "} from 'a'")],
  ['a.wxml', '<textarea><!-- #if A -->a<!-- #endif --></textarea>', '<textarea></textarea>'],
  ['a.wxml', '<wxs>f(/* #if A */ 1 /* #endif */)</wxs>', '<wxs>f()</wxs>'],
  ['a.uts', 'let a: A /* #if A */ | B /* #endif */;', 'let a: A ;'],
  ['a.md', lines('+++', '# #if A', 'a = 1', '# #endif', '+++'), lines('+++', '+++')],
  ['a.html', '<!--[if IE]><!-- #if A -->a<!-- #endif --><![endif]-->', '<!--[if IE]><![endif]-->'],
])('%s: %j is read in full', (filename, source, result) => {
  expect(run(filename, source, { strict: true, symbols: { A: false } })).toBe(result);
});

test('languages names the kind of an extension, and must name a known one', () => {
  const source = '<p><!-- #if A -->a<!-- #endif --></p>';
  expect(run('a.blade.PHP', source, { languages: { php: '.c', '.blade.php': 'html' } })).toBe('<p></p>');
  expect(() => run('a.tpl', source, { languages: { '.tpl': '.htlm' } })).toThrow('no known extension. Did you mean');
});
