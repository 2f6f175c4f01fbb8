import fc from 'fast-check';

// Generates programs with directives together with what each configuration must leave of them. A piece is a function
// from the symbols to its text; given none, it writes itself with all its directives.

const text = (piece, symbols) => (typeof piece === 'string' ? piece : piece(symbols));
const code =
  (strings, ...pieces) =>
  (symbols) =>
    strings.map((string, index) => string + text(pieces[index] ?? '', symbols)).join('');
const all = (pieces, joint) => (symbols) => pieces.map((piece) => text(piece, symbols)).join(joint);

const CONDITIONS = {
  A: ({ A }) => A,
  '!A': ({ A }) => !A,
  B: ({ B }) => B,
  'A && !B': ({ A, B }) => A && !B,
};
const condition = fc.constantFrom(...Object.keys(CONDITIONS));
const STYLES = {
  line: (words) => `\n// ${words}\n`,
  triple: (words) => `\n  /// ${words}\n`,
  inline: (words) => ` /* ${words} */ `,
};
const codeStyle = fc.constantFrom(...Object.values(STYLES));
const jsxStyle = fc.constantFrom((words) => `\n{/* ${words} */}\n`, STYLES.line);

function block(style, test, then, otherwise, nothing = '') {
  return (symbols) => {
    if (symbols) return text((CONDITIONS[test](symbols) ? then : otherwise) ?? nothing, symbols);
    const rest = otherwise === undefined ? '' : style('#else') + text(otherwise);
    return style(`#if ${test}`) + text(then) + rest + style('#endif');
  };
}
const blockOf = (style, piece, nothing) =>
  fc.tuple(style, condition, piece, fc.option(piece, { nil: undefined })).map((parts) => block(...parts, nothing));
const debug =
  (piece, nothing = '', style = STYLES.line) =>
  (symbols) =>
    symbols ? text(symbols.debug ? piece : nothing, symbols) : `${style('#debug')}${text(piece)}\n`;

/** Commas stand inside the blocks, before them or after them. */
function list(item) {
  const entry = fc.tuple(item, fc.constantFrom('plain', 'plain', 'inside', 'outside', 'debug'), codeStyle, condition);
  return fc.array(entry, { maxLength: 4 }).map((entries) => (symbols) => {
    const stays = ([, kind, , test]) =>
      kind === 'plain' || (kind === 'debug' ? symbols.debug : CONDITIONS[test](symbols));
    if (symbols)
      return entries
        .filter(stays)
        .map(([piece]) => text(piece, symbols))
        .join(', ');
    const written = entries.map(([piece, kind, style, test], index) => {
      const comma = index < entries.length - 1 ? ',' : '';
      if (kind === 'plain') return text(piece) + comma;
      if (kind === 'debug') return debug(text(piece) + comma)();
      return kind === 'inside' ? block(style, test, text(piece) + comma)() : block(style, test, piece)() + comma;
    });
    return written.join(' ');
  });
}

const name = fc.constantFrom('a', 'b', 'c');
const atom = fc.constantFrom('1', 'a', "'// #if A'", '`\n// #endif\n${a}`', '/[/*]`/', '(a) / 2', '"`"', 'a < b', '-1');
const depth = { maxDepth: 6, depthSize: 'xlarge', depthIdentifier: 'program' };

const { statements } = fc.letrec((tie) => ({
  expression: fc.oneof(
    depth,
    atom,
    list(tie('expression')).map((items) => code`[${items}]`),
    list(tie('expression')).map((items) => code`f(${items})`),
    list(fc.tuple(name, tie('expression')).map(([key, value]) => code`${key}: ${value}`)).map(
      (items) => code`g({${items}})`,
    ),
    fc.tuple(codeStyle, condition, tie('expression'), tie('expression')).map((parts) => code`h(${block(...parts)})`),
    fc.tuple(codeStyle, condition).map((parts) => code`a${block(...parts, '.b()')}.c()`),
    tie('statements').map((body) => code`k(() => {${body}})`),
    tie('element'),
    fc.tuple(condition, tie('element')).map(([test, child]) => (symbols) => {
      if (symbols) return text(CONDITIONS[test](symbols) ? code`(<W>${child}</W>)` : code`(${child})`, symbols);
      return `(\n/* #if ${test} */\n<W>\n{/* #endif */}\n${text(child)}\n</W>\n)`;
    }),
  ),
  element: fc.oneof(
    depth,
    fc.constant('<br />'),
    fc
      .tuple(fc.oneof(fc.constant(''), blockOf(codeStyle, fc.constantFrom('id="/*"', 'x={1}'))), tie('children'))
      .map(([attribute, children]) => code`<p ${attribute}>\n${children}\n</p>`),
  ),
  children: fc.array(tie('child'), { maxLength: 3 }).map((items) => all(items, '\n')),
  child: fc.oneof(
    depth,
    fc.constantFrom("don't `", 'a, b', '&amp; /* c'),
    tie('element'),
    tie('expression').map((value) => code`{${value}}`),
    blockOf(jsxStyle, tie('children')),
    tie('element').map((element) => debug(element, '', (words) => `{/* ${words} */}\n`)),
    fc.tuple(jsxStyle, condition, tie('children')).map(([style, test, children]) => (symbols) => {
      if (symbols) return text(CONDITIONS[test](symbols) ? code`<W>\n${children}\n</W>` : children, symbols);
      return `${block(style, test, '<W>')()}${text(children)}\n</W>`;
    }),
  ),
  simple: tie('expression').map((value) => code`x = ${value};`),
  body: fc.oneof(
    tie('simple'),
    blockOf(codeStyle, tie('simple'), '{}'),
    tie('simple').map((body) => debug(body, '{}')),
  ),
  statement: fc.oneof(
    depth,
    tie('simple'),
    blockOf(codeStyle, tie('statements')),
    tie('simple').map((statement) => debug(statement)),
    fc
      .tuple(fc.constantFrom('if (a(")"))', 'while (a)', 'for (;;)', 'if (a) b(); else'), tie('body'))
      .map(([head, body]) => code`${head} ${body}`),
    fc.tuple(codeStyle, condition).map((parts) => code`{${block(...parts, 'const n = 1;', 'const n = 2;')}}`),
    fc
      .tuple(codeStyle, condition, tie('statements'))
      .map(([style, test, body]) => code`${block(style, test, 'try {')}${body}${block(style, test, '} finally {}')}`),
    fc
      .array(fc.oneof(fc.constant('p = 1;'), blockOf(codeStyle, fc.constantFrom('m() {}', 'q;'))), { maxLength: 3 })
      .map((members) => code`x = class {${all(members, ' ')}};`),
    tie('statements').map((body) => code`switch (a) { case 1: ${body} default: }`),
    tie('statements')
      .map((body) => code`function* w() { /* note */ ${body} }; `)
      .map((inner) => code`{${inner}}`),
  ),
  statements: fc.array(tie('statement'), { maxLength: 4 }).map((items) => all(items, '\n')),
}));

export const configuration = fc.record({ A: fc.boolean(), B: fc.boolean(), debug: fc.boolean() });

export function optionsOf({ debug: on, ...symbols }) {
  return { symbols, directives: { debug: on }, onDiagnostic() {} };
}

/** `write()` gives the source, and `write(configuration)` the text that deleting by hand leaves. */
export const writer = statements.map((write) => Object.assign(write, { [fc.toStringMethod]: () => `\n${write()}\n` }));
