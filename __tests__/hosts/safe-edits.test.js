// Whatever edit an editor is offered, every build must compile and print as before. `SEEDS=1-50` tries more projects.
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { createPatch } = require('diff');
const ts = require('typescript');
const { EDITORS, TSCONFIG } = require('./editors/commands');
const { outcomesOf, projectFrom } = require('./editors/generated');
const { EDITIONS } = require('./support');

const [first, last = first] = process.env.SEEDS?.split('-').map(Number) ?? [];
const NAMES = ['main.ts', 'lib.ts'];

/** Where a user may put the cursor, and what they may select. The raw text of these projects parses. */
function placesIn(text) {
  const file = ts.createSourceFile('a.ts', text, ts.ScriptTarget.Latest, true);
  const places = { names: Array.from(text.matchAll(/(?<=#code say\()/g), ({ index }) => index), selections: [] };
  const visit = (node) => {
    // The function that has this statement is the one that gets run.
    if (node.getText() === "say('START');") return;
    if (ts.isIdentifier(node) && node.text !== 'say') places.names.push(node.getStart());
    if (ts.isStatement(node) || ts.isBinaryExpression(node) || ts.isArrowFunction(node))
      places.selections.push([node.getStart(), node.end]);
    ts.forEachChild(node, visit);
  };
  ts.forEachChild(file, visit);
  return places;
}

async function* offersIn(files, editor, refactors) {
  for (const name of NAMES) {
    const { names, selections } = placesIn(files[name]);
    yield* await editor.organize(name);
    yield* await editor.fix(name);
    for (const offset of names) yield* await editor.rename(name, offset);
    for (const [start, end] of refactors ? [...names.map((offset) => [offset]), ...selections] : [])
      yield* await editor.refactor(name, start, end);
  }
  const { 'lib.ts': lib, ...rest } = { ...files, ...(await editor.move('lib.ts', 'moved.ts')) };
  yield { title: 'Rename a file', files: { ...rest, 'lib.ts': '', 'moved.ts': lib } };
}

/** The kinds of edit that have damaged a build, each with one example. */
function damageBy(offers, files, root, expected) {
  const examples = new Map();
  for (const { title, files: changed } of offers.filter((offer) => offer.files)) {
    const wrong = outcomesOf({ ...files, ...changed }, root).find((outcome, index) => outcome !== expected[index]);
    const texts = Object.entries(changed).map(([name, text]) => createPatch(name, files[name] ?? '', text));
    if (wrong && !examples.has(title)) examples.set(title, `${title}\n${wrong}\n${texts.join('')}`);
  }
  return examples;
}

function assertNoDamage(damage) {
  assert.equal(damage.size, 0, `${[...damage.keys()].join(', ')}\n\n${[...damage.values()].join('\n')}`);
}

for (const [index, { title, start, refactors }] of EDITORS.entries()) {
  // Each editor gets other projects.
  const seeds = first
    ? Array.from({ length: last - first + 1 }, (_, each) => first + each)
    : [1, 2].map((each) => 2 * index + each);
  for (const seed of seeds) {
    const files = projectFrom(seed);
    const open = async (t, own) => {
      const editor = await start(t, { ...EDITIONS, ...TSCONFIG, ...own }, NAMES);
      const { root } = editor;
      await editor.show(seed % 2 ? 'free' : 'pro');
      return { root, editor, expected: outcomesOf(files, root) };
    };

    test(`${title}, project ${seed}: no edit changes what a build does`, async (t) => {
      const { root, editor, expected } = await open(t, files);
      for (const outcome of expected) assert.match(outcome, /: START \S/);
      const offers = [];
      for await (const offer of offersIn(files, editor, refactors)) offers.push(offer);
      assertNoDamage(damageBy(offers, files, root, expected));

      // To withhold everything would be safe too.
      const count = (pattern, part) => offers.filter((offer) => pattern.test(offer.title) && offer[part]).length;
      assert.ok(count(/^Rename$/, 'files') > 4 * count(/^Rename$/, 'reason'));
      for (const kind of [/^Organize/, ...(refactors ? [/^Extract/, /^Move/, /^Inline/] : [])])
        assert.ok(count(kind, 'files') > 0, `${kind}`);
    });

    test(`${title}, project ${seed}: an import that is added mends all builds`, async (t) => {
      const [name, statement] =
        seed % 4 < 2 ? ['limit', /import \{ (?:spare, )?limit \}.*\n/] : ['paid', /.*\nimport \{ paid \}.*\n.*\n/];
      const main = files['main.ts'].replace(statement, '');
      const { root, editor, expected } = await open(t, { ...files, 'main.ts': main });
      const completions = await editor.complete('main.ts', main.search(new RegExp(`(?<=\\b${name})\\b`)), name);
      const fixes = (await editor.fix('main.ts')).filter((offer) => /^(?:Add|Update) import from/.test(offer.title));
      assert.equal(completions.length, 1);
      assertNoDamage(damageBy([...completions, ...fixes], files, root, expected));
    });
  }
}
