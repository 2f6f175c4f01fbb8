// Small projects with directives, made from a seed, and the means to build and run them. Nothing here uses the editor's code.
const ts = require('typescript');
const { preprocess } = require('../../../dist/api');

/** The configuration names the first two. The others are for the branches that only someone's `.babelrc` reaches. */
const BUILDS = {
  free: { symbols: { PRO: false } },
  pro: { symbols: { PRO: true } },
  'free with BETA': { symbols: { PRO: false, BETA: true } },
  'free without #debug': { symbols: { PRO: false }, directives: { debug: false } },
};

/** The generator of Park and Miller. */
function randomFrom(seed) {
  let state = seed * 7919;
  const below = (limit) => (state = (state * 48_271) % 2_147_483_647) % limit;
  const pick = (...choices) => choices[below(choices.length)];
  const shuffled = (items) =>
    items
      .map((item) => [below(1000), item])
      .sort(([a], [b]) => a - b)
      .map(([, item]) => item);
  return { below, pick, shuffled };
}

/**
 * Each feature is a piece of `lib.ts`, with the imports, declarations and statements of `main.ts` that use it. All that
 * runs is within functions, so that TypeScript may move any declaration.
 */
function featuresFrom({ below, pick, shuffled }) {
  const block = (condition, ...branches) =>
    [`// #if ${condition}`, branches.join('\n// #else\n'), '// #endif'].join('\n');
  const either = (first, second) =>
    pick(block('PRO', first, second), block('!PRO', first, second), block('BETA', first, second));
  const number = () => 1 + below(999);
  const gate = pick('PRO', '!PRO', 'BETA');
  const other = pick('PRO', 'BETA');
  const always = [
    {
      lib: `export const rate = ${number()};`,
      imports: "import { rate } from './lib';",
      uses: block('BETA', 'say(rate * 2);'),
    },
    {
      lib: either(`export const limit = ${number()};`, `export const limit = ${number()};`),
      imports: pick("import { limit } from './lib';", "import { spare, limit } from './lib';"),
      uses: pick('say(limit + 1);', 'say({ limit }.limit);'),
    },
    {
      declares: `function local() {\n${either(`  const size = ${number()};`, `  const size = ${number()};`)}\n  return size + 1;\n}`,
      uses: 'say(local());',
    },
    {
      lib: block(gate, `export function paid(a: number, b: number) { return a * b; }`),
      imports: block(gate, "import { paid } from './lib';"),
      declares: block(gate, 'function helper() { return paid(2, 3); }'),
      uses: block(gate, 'say(helper());'),
    },
    { declares: `function plain() {\n  const step = ${number()};\n  return step * 2;\n}`, uses: 'say(plain());' },
    { exports: `${block(other, "export { spare as extra } from './lib';")}\nexport { shared } from './lib';` },
  ];
  const sometimes = [
    {
      lib: `export const coded = ${number()};`,
      imports: "import { coded } from './lib';",
      uses: block(other, '// #code say(coded);'),
    },
    {
      lib: `export const pasted = ${number()};`,
      imports: "import { pasted } from './lib';",
      uses: block('PRO', '// #include part.inc'),
    },
    {
      lib: 'export const one = 1, two = 2;',
      imports: `import {\n  one,\n${block(other, '  two,')}\n} from './lib';`,
      uses: `say(one);\n${block(other, 'say(two);')}`,
    },
    {
      declares: `// #debug\nfunction trace() { return 'traced'; }\nconst kept = ${number()};`,
      uses: '// #debug\nsay(trace());\nsay(kept);',
    },
    {
      declares: `function sum(a: number, b: number) { return a + b; }`,
      uses: `say(sum(1, 2));\n${block(other, 'say(sum(3, 4));')}`,
    },
    {
      declares: `const word = () => {\n${block(other, "  say('inside');")}\n  return 'a' + shared;\n};`,
      imports: "import { shared } from './lib';",
      uses: 'say(word());',
    },
    {
      declares: either(`const mode: string = 'x';`, `const mode: number = ${number()};`),
      uses: 'const copy = mode;\nsay(copy);',
    },
    {
      lib: `export interface Plan {\n${either('  seats: number;', '  seats: 1;')}\n}\nexport const plan: Plan = { seats: 1 };`,
      imports: "import * as library from './lib';",
      uses: 'say(library.plan.seats);',
    },
    { declares: 'const unused = 1;\nconst needed = 2;', uses: block(other, 'say(needed);') },
    { imports: either("import { tint } from './light';", "import { tint } from './dark';"), uses: 'say(tint);' },
  ];
  return shuffled([...always, ...shuffled(sometimes).slice(0, 5)]);
}

function projectFrom(seed) {
  const features = featuresFrom(randomFrom(seed));
  const all = (part) => features.flatMap((feature) => feature[part] ?? []).join('\n');
  return {
    'globals.d.ts': 'declare function say(value: unknown): void;\n',
    'lib.ts': `export const spare = 0, unwanted = 0;\nexport const shared = 5;\n${all('lib')}\n`,
    'light.ts': "export const tint = 'white';\n",
    'dark.ts': "export const tint = 'black';\n",
    'part.inc': 'say(pasted);\n',
    'main.ts': `import { unwanted } from './lib';\n${all('imports')}\n\n${all('declares')}\n\nexport function main() {\nsay('START');\n${all('uses')}\n}\n${all('exports')}\n`,
  };
}

const OPTIONS = {
  strict: true,
  noLib: true,
  types: [],
  module: ts.ModuleKind.CommonJS,
  target: ts.ScriptTarget.ES2022,
};
/** The least that the compiler needs. The real library would take a hundred times as long. */
const LIBRARY = 'Array<T> Boolean CallableFunction Function IArguments NewableFunction Number Object RegExp String'
  .split(' ')
  .map((name) => `interface ${name} {}`)
  .join('');
const outcomes = new Map();

/** What each build of a project prints, or its errors. `root` has the included file. */
function outcomesOf(files, root) {
  const scripts = Object.entries(files).filter(([name]) => name.endsWith('.ts'));
  return Object.entries(BUILDS).map(([build, options]) => {
    try {
      const built = scripts.map(([name, text]) => [
        `/${name}`,
        preprocess(text, { ...options, root, filename: `${root}/${name}`, onDiagnostic() {} }).code,
      ]);
      const key = JSON.stringify(built);
      if (!outcomes.has(key)) outcomes.set(key, compileAndRun(new Map([...built, ['/library.d.ts', LIBRARY]])));
      return `${build}: ${outcomes.get(key)}`;
    } catch (error) {
      return `${build}: error: ${error.message}`;
    }
  });
}

function compileAndRun(texts) {
  const emitted = new Map();
  const program = ts.createProgram([...texts.keys()], OPTIONS, {
    ...{ getCurrentDirectory: () => '/', getCanonicalFileName: (name) => name, useCaseSensitiveFileNames: () => true },
    ...{ getNewLine: () => '\n', getDefaultLibFileName: () => '/library.d.ts' },
    fileExists: (name) => texts.has(name),
    readFile: (name) => texts.get(name),
    getSourceFile: (name, version) => ts.createSourceFile(name, texts.get(name), version),
    writeFile: (name, text) => emitted.set(name, text),
  });
  const errors = ts.getPreEmitDiagnostics(program);
  if (errors.length > 0)
    return `error: ${errors.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, ' ')).join(' ')}`;
  program.emit();

  const said = [];
  const modules = new Map();
  const load = (specifier) => {
    const name = `${specifier.slice(1)}.js`;
    if (!modules.has(name))
      new Function('exports', 'require', 'say', emitted.get(name))(modules.set(name, {}).get(name), load, (value) =>
        said.push(value),
      );
    return modules.get(name);
  };
  // An edit may rename `main`, or move it to another file.
  const exported = [...emitted.keys()].flatMap((name) => Object.values(load(`.${name.slice(0, -3)}`)));
  for (const main of new Set(exported.filter((value) => /^function[^]*START/.test(value)))) main();
  return said.join(' ');
}

module.exports = { outcomesOf, projectFrom };
