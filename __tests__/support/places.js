import { babel } from './babel';

// Sources with many kinds of place for a directive, and a judge of roles that owes nothing to the compiler's.

const STATEMENTS = [
  "import store, { load, save as write } from './store';",
  'export const limits: Record<Plan, number | null> = { free: 10, [paid]: null, ...rest };',
  'function open(path: string | URL, { mode = 1, flag }: Options & Extra, ...more): File[] { return read(path, mode); }',
  'const [plan, setPlan = noop, , ...others] = useState(first ?? second), ready = !busy && count > 0;',
  'const trace = (event) => log(event.name, `at ${event.time}`);',
  'app.use(json()).use(paid ? gate : open)?.listen(3000, () => start());',
  "if (a) if (b) one(); else two(); else three(); 'a string';",
  'for (let i = 0, n = list.length; i < n; i++, n--) sum += list[i] * 2 - offset;',
  'class Chart<T, U> extends View<T> implements Sized, Named { @watch size = 1; static #all = []; set area(v) {} draw() { yield_(this); } }',
  'interface Row extends Base, Keyed { id: number, cells: [string | Node, number?]; get(key: string): Row }',
  'type Result = | { ok: true } | Failure & Traced | (() => void);',
  'switch (kind) { case 1: case 2: first(); break; default: rest(); }',
  'try { run(new Job(id), async function* () { yield await step; }); } catch (error) { throw error; } finally { done(); }',
  'class Api { @Get() find(@Req() request: Request, @Body() @Valid body, last) {} }',
  'enum Level { Low, High = 5 }',
  'const view = <List rows={rows} {...props} title="All" render={(row) => <b>{row}</b>} />;',
  'do step(); while (more()); [left, right] = [right, left];',
];

export const FILENAME = 'input.tsx';
const parserOpts = { plugins: ['typescript', 'jsx', 'decorators-legacy'] };
export const OPTIONS = { filename: FILENAME, parserOpts, configFile: false, babelrc: false };

export const parse = (text) => babel.parseSync(text, OPTIONS);

function* nodesOf(node, role = []) {
  yield { node, role };
  for (const key of babel.types.VISITOR_KEYS[node.type]) {
    for (const [index, child] of [node[key]].flat().entries()) {
      const step = `${node.type.replace('Optional', '')}.${key}${node.type === 'ArrayPattern' ? index : ''}`;
      if (child) yield* nodesOf(child, [...role, step]);
    }
  }
}

/** Each node of each statement, as the text before it, its own and that behind it. Half of them have no semicolons. */
export const PLACES = STATEMENTS.flatMap((statement) => [
  `${statement}\nnext(1);`,
  `${statement.replace(/;$/, '')}\nnext(1)`,
]).flatMap((text) =>
  Array.from(nodesOf(parse(text).program), ({ node }) => node)
    .filter(
      ({ type, start }) => start < text.indexOf('\nnext') && !/^(?:Program|Template|JSX(?!Attr|Spread))/.test(type),
    )
    .map(({ start, end }) => [text.slice(0, start), text.slice(start, end), text.slice(end)]),
);

function leavesOf(tree) {
  return Array.from(nodesOf(tree.program), ({ node, role }) => ({ text: node.name ?? node.value, role })).filter(
    ({ text }) => text !== undefined && typeof text !== 'object',
  );
}

/** Whether `whole` has the items of `part` in their order. */
function contains(whole, part, isSame = Object.is) {
  const rest = [...part];
  for (const item of whole) if (rest.length > 0 && isSame(item, rest[0])) rest.shift();
  return rest.length === 0;
}

/** Whether every name and literal of `after` is one of `before`, with the same role or a shorter one. */
export function keepsRoles(before, after) {
  return contains(
    leavesOf(before),
    leavesOf(after),
    (old, kept) => old.text === kept.text && contains(old.role, kept.role),
  );
}
