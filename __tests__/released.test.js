/* global requireHost */
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { inspect } from 'node:util';
import { bin, name, version } from '../package.json';
import hashif from '../src';
import { check, preprocess } from '../src/api';
import { babel, babelOptions, errorOf, lines, transform } from './support/babel';
import { BIN, hashif as command } from './support/command';
import { folders, writeFiles } from './support/folder';
import {
  CODES,
  CONDITIONS,
  DIRECTIVES,
  FUNCTIONS,
  KINDS,
  PART,
  SYMBOLS,
  WITHIN_LIMITS,
  words,
} from './support/released-language';
import { BUILDS, COMMON, OF_PLUGINS, OF_PROJECTS, ROOT, UNASKED } from './support/released-options';
import { TYPED_USE } from './support/released-types';
import { BUNDLERS, entry, inFolder, TYPESCRIPT_7, viaBabel, viaPreprocess } from './support/stand-ins';

// What users' programs and files rely on. A release adds rows here, and changes or removes none.

const folderOf = folders(afterAll);
const node = (words, more) => spawnSync(process.execPath, words, { encoding: 'utf8', ...more });
const block = (condition, ...body) => lines(`// #if ${condition}`, ...body, '// #endif', '');
const GATED = block('A', 'a();');
const json = JSON.stringify;
const api = entry('/api');

/** A folder of files, with this package installed. */
function projectOf(files) {
  const root = folderOf(files);
  fs.mkdirSync(path.join(root, 'node_modules'));
  fs.symlinkSync(process.cwd(), path.join(root, 'node_modules', name));
  fs.symlinkSync(path.resolve('node_modules/typescript'), path.join(root, 'node_modules/typescript'));
  return root;
}

/** The least that TypeScript needs, since it takes long to read its libraries. */
const tsconfig = (files, more) =>
  json({ compilerOptions: { lib: ['es5'], types: [], skipLibCheck: true, ...more }, files });

const COMMON_OPTIONS = {
  symbols: { A: true },
  directives: { debug: false, level: () => true },
  strict: true,
  env: ['HASHIF_*'],
  prefixes: ['#'],
  tags: { T: false, U: 'text' },
  uncomment: '// # ',
  nodeModules: ['zip'],
  verbose: true,
  rules: { skipped: 'off' },
  languages: { '.tpl': '.html' },
  templates: true,
  redact: false,
  onDiagnostic() {},
};

describe('entry points', () => {
  const print = (expression) => node(['-p', `JSON.stringify(${expression})`]);

  test.each([
    ['', 'function'],
    ['/loader', 'function'],
    ['/next', 'function'],
    ['/register', 'object'],
    ['/package.json', 'object'],
    ['/typescript', 'function'],
    ['/config', 'object'],
    ['/schema.json', 'object'],
  ])('%j is a %s', (entry, type) => {
    expect(print(`typeof require('${name}${entry}')`).stdout).toBe(`"${type}"\n`);
  });

  test('/api exports its functions, and nothing that the docs do not name', () => {
    expect(JSON.parse(print(`Object.keys(require('${name}/api')).sort()`).stdout)).toEqual([
      'cacheKey',
      'check',
      'inactiveRanges',
      'loadConfig',
      'preprocess',
    ]);
  });

  test.each([
    ['vite', 'transform'],
    ['rollup', 'transform'],
    ['rolldown', 'transform'],
    ['webpack', 'apply'],
    ['rspack', 'apply'],
    ['esbuild', 'setup'],
    ['nuxt', 'call'],
  ])('/%s takes the options, and makes one plugin with `%s`', (entry, member) => {
    const options = `{ ...${JSON.stringify(COMMON_OPTIONS)}, onDiagnostic() {}, include: ['**/*.js', /x/], exclude: 'a/**' }`;
    expect(print(`'${member}' in require('${name}/${entry}')(${options})`)).toMatchObject({ stdout: 'true\n' });
  });

  test.each([
    ['index', ['Options', 'Diagnostic']],
    ['api', ['Options', 'Diagnostic', 'PreprocessOptions', 'PreprocessResult', 'CheckOptions']],
  ])('%s.d.ts exports its types', (file, types) => {
    const exported = fs.readFileSync(`dist/${file}.d.ts`, 'utf8').match(/^(?:export | +type ).*/gm);
    for (const type of types) expect(exported.join()).toMatch(new RegExp(`(?:type|interface|[{,]) ${type}\\b`));
  });

  test.each(['node16', 'commonjs'])('their types are found and fit, with `module: %s`', (module) => {
    const ts = requireHost(path.resolve('node_modules/typescript'));
    const root = projectOf({ 'a.ts': TYPED_USE });
    const { options } = ts.convertCompilerOptionsFromJson(
      JSON.parse(tsconfig([], { module, strict: true })).compilerOptions,
      root,
    );
    const errors = ts.getPreEmitDiagnostics(ts.createProgram([path.join(root, 'a.ts')], options));
    expect(errors.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'))).toEqual([]);
  });

  test('an ES module imports them', () => {
    const defaults = [
      '',
      '/vite',
      '/rollup',
      '/rolldown',
      '/webpack',
      '/rspack',
      '/esbuild',
      '/nuxt',
      '/loader',
      '/next',
    ];
    const source = lines(
      `import { check, inactiveRanges, loadConfig, preprocess } from '${name}/api';`,
      ...defaults.map((subpath, n) => `import f${n} from '${name}${subpath}'; console.log(typeof f${n});`),
    );
    expect(node(['--input-type=module', '-e', source]).stdout).toBe('function\n'.repeat(defaults.length));
  });

  test('/config has defineConfig(), which returns its argument', () => {
    expect(entry('/config').defineConfig(BUILDS)).toBe(BUILDS);
  });

  test('/schema.json has each option, for the file and for a build', () => {
    const { properties, definitions } = entry('/schema.json');
    const ofBuild = words(`
      symbols directives strict env envFiles include exclude only entry outputs carry prefixes tags markers uncomment
      nodeModules templates languages rules redact verbose root tsconfig output pick sourceMap
    `);
    const ofFile = [...ofBuild, '$schema', 'builds', 'build', 'configurations'];
    expect(Object.keys(properties)).toEqual(expect.arrayContaining(ofFile));
    expect(Object.keys(definitions.build.properties)).toEqual(expect.arrayContaining(ofBuild));
  });

  test('the package asks for no more than Node 20 and Babel 7.22, and has the command `hashif`', () => {
    expect(entry('/package.json')).toMatchObject({
      engines: { node: '>=20' },
      bin: { hashif: expect.any(String) },
      peerDependencies: { '@babel/core': expect.stringContaining('^7.22.0 || ^8.0.0'), typescript: '*' },
      peerDependenciesMeta: { '@babel/core': { optional: true }, typescript: { optional: true } },
    });
  });

  test('Babel finds the plugin as `hashif`', () => {
    const options = babelOptions('a.js', { cwd: projectOf({}), plugins: ['hashif'] });
    expect(babel.transformSync(`${GATED}b();`, options).code).toBe('b();');
  });

  test('/register builds ES modules and CommonJS', () => {
    const prints = (text) => block('A', `console.log('${text}');`) + block('!A', 'throw 1;');
    const files = { 'a.mjs': `import './b.cjs';\n${prints('a')}`, 'b.cjs': prints('b') };
    const cwd = projectOf({ ...files, 'hashif.config.json': json(BUILDS) });
    const env = { ...process.env, HASHIF_BUILD: 'pro' };
    expect(node(['--import', `${name}/register`, 'a.mjs'], { cwd, env }).stdout).toBe('b\na\n');
  });

  test.each([
    ['an object', (config) => entry('/next')(config)],
    ['a promise', (config) => entry('/next')(Promise.resolve(config))],
    ['a function', (config) => entry('/next')(() => config)()],
  ])('/next takes a configuration as %s', async (_, wrap) => {
    expect(await wrap({ distDir: 'out' })).toMatchObject({
      distDir: 'out',
      turbopack: {},
      webpack: expect.any(Function),
    });
  });

  test('`?tag=` imports a block as a string', async () => {
    const file = path.join(folderOf({ 'a.html': '<!-- [T] -->in<!-- [/T] -->out' }), 'a.html');
    const { resolveId, load } = entry('/rollup')();
    const context = { resolve: async (id) => ({ id }) };
    const id = await (resolveId.handler ?? resolveId).call(context, `${file}?tag=T`);
    expect((load.handler ?? load).call(context, id)).toMatch(/^export default "in"/);
  });
});

describe('options and results', () => {
  const diagnostic = { severity: 'info', code: 'decision', message: '`#if A` wins.', loc: { line: 1, column: 0 } };

  test('of the Babel plugin', () => {
    expect(transform(GATED, COMMON_OPTIONS, 'a.js')).toMatchObject({
      code: 'a();',
      metadata: { hashif: { diagnostics: [{ ...diagnostic, filename: path.resolve('a.js') }], dependencies: [] } },
    });
  });

  test('of preprocess()', () => {
    const options = { ...COMMON_OPTIONS, filename: 'a.js', root: '.', output: 'blank', pick: 'P', sourceMap: true };
    const { map, ...rest } = preprocess(`${GATED}/* [P] */ b(); /* [/P] */`, options);
    expect(rest).toEqual({ code: 'b();', diagnostics: [{ ...diagnostic, filename: 'a.js' }], dependencies: [] });
    expect(JSON.parse(map.toString())).toMatchObject({ version: 3, file: 'a.js', sources: ['a.js'], names: [] });
    expect(map.toUrl()).toMatch(/^data:application\/json/);
  });

  test('of check()', () => {
    const options = { ...COMMON_OPTIONS, filename: 'a.js', root: '.', configurations: [{ A: false }] };
    expect(check(`${block('A', 'let a;')}a;`, options)).toMatchObject([{ code: 'undeclared', filename: 'a.js' }]);
  });

  test('of an error', () => {
    expect(errorOf(() => preprocess('\n // #else', { filename: 'a.js' }))).toMatchObject({
      name: 'HashifError',
      code: 'unpaired',
      filename: 'a.js',
      loc: { line: 2, column: 1 },
    });
  });

  test('of preprocess() and the Babel plugin, with an include', () => {
    const root = folderOf({ 'a.js': '// #include b.js', 'b.js': 'b();' });
    const [filename, included] = ['a.js', 'b.js'].map((file) => path.join(root, file));
    const result = { diagnostics: [], dependencies: [included] };
    expect(api.preprocess('// #include b.js', { filename, root })).toEqual({ ...result, code: 'b();', map: null });
    expect(inFolder(root, {}, () => viaBabel({}, filename)).metadata.hashif).toEqual(result);
  });

  test.each([
    ['strip', 'b();'],
    ['blank', '\n\n\nb();'],
    ['toggle', `${block('A', '// # a();')}b();`],
  ])('of preprocess(), with `output: %j`', (output, code) => {
    expect(api.preprocess(`${GATED}b();`, { output }).code).toBe(code);
  });

  test.each([
    [undefined, [{ start: 12, end: 16 }]],
    [{ filename: 'a.css', root: '.' }, [{ start: 12, end: 16 }]],
    [{ ...COMMON_OPTIONS, markers: [] }, []],
  ])('of inactiveRanges(), %#', (options, ranges) => {
    expect(api.inactiveRanges('/* #if A */ a(); /* #endif */', options)).toEqual(ranges);
  });

  test('of check(), with `markers`', () => {
    const markers = [{ start: 'from', end: 'to', when: 'A' }];
    expect(api.check('/* from */ let a; /* to */ a;', { markers })).toMatchObject([{ code: 'undeclared' }]);
  });

  test.each([
    [undefined, {}, { A: false }],
    [{ build: 'pro' }, {}, { A: true }],
    [{}, { HASHIF_BUILD: 'pro' }, { A: true }],
    [{ build: 'free' }, { HASHIF_BUILD: 'pro' }, { A: false }],
    [{ cwd: 'app/below' }, {}, { B: 1 }],
    [{ config: 'app/hashif.config.json' }, {}, { B: 1 }],
    [{ mode: 'staging' }, {}, { A: false, HASHIF_MODE: 'staging' }],
    [{}, { NODE_ENV: 'staging' }, { A: false, HASHIF_MODE: 'staging' }],
    [{}, { NODE_ENV: undefined }, { A: false, HASHIF_MODE: 'development' }],
  ])('of loadConfig(%j), with the variables %j', (options, env, symbols) => {
    const root = folderOf({
      'hashif.config.json': json({ ...BUILDS, envFiles: true, env: ['HASHIF_MODE'], exclude: 'app', output: 'blank' }),
      '.env.staging': 'HASHIF_MODE=staging',
      '.env.development': 'HASHIF_MODE=development',
      'app/hashif.config.json': json({ symbols: { B: 1 }, env: ['HASHIF_MODE'] }),
      'app/below/a.js': '',
    });
    expect(inFolder(root, env, () => api.loadConfig(options))).toEqual({ symbols, env: ['HASHIF_MODE'] });
  });
});

describe('cacheKey()', () => {
  const config = (more) =>
    `module.exports = { ...require('./builds.json'), envFiles: true, env: ['HASHIF_A'], ${more} };`;
  const FILES = { 'hashif.config.cjs': config(''), 'builds.json': json(BUILDS) };

  test.each([
    ['nothing', false, {}, {}],
    ['another variable', false, { HASHIF_B: '1' }, {}],
    ['HASHIF_BUILD', true, { HASHIF_BUILD: 'pro' }, {}],
    ['a variable that `env` lets in', true, { HASHIF_A: '1' }, {}],
    ['BABEL_ENV', true, { BABEL_ENV: 'other' }, {}],
    ['the configuration', true, {}, { 'hashif.config.cjs': config('strict: true') }],
    ['a file that it imports', true, {}, { 'builds.json': json({ ...BUILDS, build: 'pro' }) }],
    ['a .env file', true, {}, { '.env': 'HASHIF_A=1' }],
  ])('changes with %s: %j', (_, changes, env, files) => {
    const cwd = folderOf(FILES);
    const before = api.cacheKey({ cwd });
    const after = inFolder(writeFiles(cwd, files), env, () => api.cacheKey());
    expect([typeof after, after !== before]).toEqual(['string', changes]);
  });
});

describe('what each option does', () => {
  const callsIn = (text = '') => (text.match(/(?<!\/\/.*)\b[a-c](?=\(\))/g) ?? []).join(' ');
  const sourceOf = (value) => {
    if (Array.isArray(value)) return `[${value.map(sourceOf)}]`;
    if (value.constructor !== Object) return typeof value === 'function' ? String(value) : inspect(value);
    return `{${Object.entries(value).map(([key, each]) => `${json(key)}: ${sourceOf(each)}`)}}`;
  };

  /** Moves the options, but for `onDiagnostic`, into a configuration file that `run` has to find. */
  const configured =
    (run, shape = (options) => options) =>
    ({ onDiagnostic, ...options }, file) => {
      writeFiles('.', { 'hashif.config.cjs': `module.exports = ${sourceOf(shape(options))};` });
      return run({ onDiagnostic }, file);
    };
  const asBuild = (options) => ({ build: 'one', builds: { one: options } });
  const viaLoadConfig = (options, file) => viaPreprocess({ ...api.loadConfig(), ...options }, file);
  const OF_BABEL = [...COMMON, ...OF_PROJECTS, ...OF_PLUGINS, ...UNASKED];
  const OF_FILES = [...COMMON, ...OF_PROJECTS, ...ROOT];

  describe.each([
    ['preprocess()', viaPreprocess, [...COMMON, ...ROOT]],
    ['loadConfig()', configured(viaLoadConfig), COMMON],
    ['the Babel plugin', viaBabel, OF_BABEL],
    ...Object.entries(BUNDLERS).map(([place, run]) => [place, run, [...OF_BABEL, ...ROOT]]),
    ['the configuration, under Babel', configured(viaBabel), OF_FILES],
    ['the configuration, under a bundler', configured(BUNDLERS['/rollup']), OF_FILES],
    ['a build', configured(BUNDLERS['/rollup'], asBuild), OF_FILES],
  ])('in %s', (_, run, rows) => {
    test.each(rows.map((row) => [inspect(row.options, { depth: 3, breakLength: Infinity }), row]))(
      '%s (%#)',
      (__, { options, source, expected, file, files, env }) => {
        const root = folderOf({ [file]: source, ...files });
        const codes = [];
        const onDiagnostic = ({ code }) => codes.push(code);
        let outcome;
        try {
          const { code, map } = inFolder(root, env, () => run({ ...options, onDiagnostic }, path.join(root, file)));
          outcome = { calls: callsIn(code), codes, mapped: callsIn(map?.sourcesContent.join()) };
        } catch (error) {
          // Babel writes its own code over ours.
          const isOverwritten = error.name === 'HashifError' && error.code === 'BABEL_PARSE_ERROR';
          outcome = { error: isOverwritten ? expected.error : error.code, message: error.message };
        }
        expect(outcome).toMatchObject(expected);
      },
    );
  });
});

describe('the configuration file', () => {
  test.each([
    ['hashif.config.js', `export default ${json(BUILDS)};`],
    ['hashif.config.js', `module.exports = ${json(BUILDS)};`],
    ['hashif.config.mjs', `export default ${json(BUILDS)};`],
    ['hashif.config.cjs', `module.exports = ${json(BUILDS)};`],
    ...['ts', 'mts', 'cts'].map((ending) => [`hashif.config.${ending}`, `export default ${json(BUILDS)} as object;`]),
    ['hashif.config.mjs', `export default await ${json(BUILDS)};`],
    ['hashif.config.json', json({ $schema: './schema.json', ...BUILDS })],
    ['hashif.config.json', Buffer.from(`\uFEFF${json(BUILDS)}`, 'utf16le')],
    ['hashif.config.json', json(BUILDS)],
    ['hashif.config.jsonc', `// A comment.\n${json(BUILDS)}`],
  ])('is found as %s (%#)', (file, text) => {
    expect(api.loadConfig({ cwd: folderOf({ [file]: text }), build: 'pro' })).toEqual({ symbols: { A: true } });
  });

  test.each([
    ['symbols', 'A', 'B', true, false],
    ['directives', 'a', 'b', true, false],
    ['tags', 'T', 'U', true, false],
    ['rules', 'skipped', 'captured', 'off', 'error'],
    ['languages', '.a', '.b', '.js', '.css'],
  ])('has `%s` merged by key with those of the build', (option, kept, changed, first, second) => {
    const builds = { one: { [option]: { [changed]: second } } };
    const cwd = folderOf({ 'hashif.config.json': json({ [option]: { [kept]: first, [changed]: first }, builds }) });
    expect(api.loadConfig({ cwd, build: 'one' })[option]).toEqual({ [kept]: first, [changed]: second });
  });
});

test.each(
  [
    ['a.js -D A', 'a();\n'],
    ['a.js --define A=1', 'a();\n'],
    ['a.js -m A', 'a();\n'],
    ['a.js --macro=A', 'a();\n'],
    ['a.js --config options.json', 'a();\n'],
    ['- --filename a.js -D A', 'a();\n'],
    ['a.js --output strip', ''],
    ['a.js --output blank', '\n\n\n'],
    ['a.js --output toggle', block('A', '// # a();')],
    ['a.js -D A --source-map', expect.stringContaining('sourceMappingURL=data:')],
    ['a.js -D A -o b.js', 'a();\n', 'b.js'],
    ['a.js -D A --out-file b.js', 'a();\n', 'b.js'],
    ['a.js -D A --out-dir out', 'a();\n', 'out/a.js'],
    ['a.js --in-place', block('A', '// # a();'), 'a.js'],
    ['check a.js --configurations list.json --json', '[]\n'],
    ['a.js --no-config --redact -D A', 'a();\n'],
    ['check a.js --format github', 'No faults in 1 file.\n'],
    ['audit list.json --src a.js --json', '[]\n'],
    ['retire a.js -U A', '', 'a.js'],
    ['retire a.js -D A --dry-run', GATED, 'a.js'],
    ['symbols a.js --json', expect.stringContaining('"name": "A"')],
    ['a.js --config builds.json --build pro', 'a();\n'],
    ['retire a.js --undefine A', '', 'a.js'],
    ['retire a.js --define A', 'a();\n', 'a.js'],
    ['retire -m A --filename a.js', 'a();\n'],
    ['a.js -D A=false', ''],
    ['a.js --in-place --output strip', '', 'a.js'],
    ['a.js --out-dir out --source-map', expect.stringContaining('a();'), 'out/a.js.map'],
    ['a.js --out-dir out --source-map --redact', expect.not.stringContaining('a();'), 'out/a.js.map'],
    ...['-h', '--help'].map((flag) => [flag, expect.stringContaining('Usage')]),
    ...['-v', '--version'].map((flag) => [flag, expect.stringMatching(/^\d+\.\d+\.\d+/)]),
  ].map(([words, expected, file]) => ({ words, expected, file })),
)('hashif $words', ({ words, expected, file }) => {
  const options = { symbols: { A: true }, root: '.', output: 'strip', sourceMap: false, configurations: [{}] };
  const cwd = folderOf({ 'a.js': GATED, 'options.json': JSON.stringify(options), 'list.json': '[{ "A": true }]' });
  writeFiles(cwd, { 'builds.json': json(BUILDS) });
  const { status, stdout } = node([path.resolve(bin.hashif), ...words.split(' ')], { cwd, input: GATED });
  expect([status, file ? fs.readFileSync(path.join(cwd, file), 'utf8') : stdout]).toEqual([0, expected]);
});

describe('the command', () => {
  const FILES = {
    'a.js': GATED,
    'broken.js': '// #endif',
    'faulty.js': `${block('A', 'let a;')}a;`,
    'doubtful.js': block('A == true'),
    'src/menu.js': block('A', "show('Export the quarterly forecast');"),
    'dist/menu.js': "s('Export the quarterly forecast');",
    'builds.json': json(BUILDS),
  };
  const run = (call, files, env) => command(folderOf({ ...FILES, ...files }), call, '', env);
  const dataOf = ({ status, stdout }) => [status, JSON.parse(stdout)];
  const message = expect.any(String);

  test.each(
    [
      ['broken.js', 1],
      ['check faulty.js --format text', 1],
      ['check doubtful.js --configurations list.json', 0, { 'list.json': '[{ "A": 1 }]' }],
      ['check faulty.js --config builds.json --build pro', 0],
      ['check --filename a.css --no-config -D A', 0],
      ['audit dist --src a.js src --format text', 1],
      ['audit dist --src src --config builds.json --build pro', 0],
      ['symbols a.js --config builds.json --build pro -D A', 0],
      ['retire a.js --config builds.json --build pro -D A', 0],
      ['a.js --unknown', 2],
      ['a.js --config builds.json --build none', 2],
    ].map(([call, status, files]) => [call, status, files]),
  )('`%s` exits with %d', (call, status, files) => {
    expect(run(call, files).status).toBe(status);
  });

  test.each([
    ['a.js', { HASHIF_BUILD: 'pro' }, 'a();\n'],
    ['a.js --build free', { HASHIF_BUILD: 'pro' }, ''],
    ['a.js --no-config', { HASHIF_BUILD: 'pro' }, ''],
  ])('`%s`, beside a configuration and with %j', (call, env, stdout) => {
    expect(run(call, { 'hashif.config.json': json(BUILDS) }, env)).toMatchObject({ status: 0, stdout });
  });

  test.each([
    ['the configuration', (options) => options],
    ['a build', (options) => ({ build: 'one', builds: { one: options } })],
  ])('takes `pick`, `output` and `sourceMap` from %s', (_, shape) => {
    const options = { ...COMMON_OPTIONS, symbols: { A: false }, pick: 'P', output: 'blank', sourceMap: true };
    const files = {
      'hashif.config.json': json(shape(options)),
      'b.js': `x();\n/* [P] */ b();\n${GATED}c(); /* [/P] */`,
    };
    expect(run('b.js', files).stdout).toMatch(/^\s*b\(\);\n{4}c\(\);\s+\/\/# sourceMappingURL=data:/);
  });

  test('takes `configurations` and `exclude` from the configuration', () => {
    const config = { configurations: [{ A: true }], exclude: 'broken.js' };
    expect(dataOf(run('check . --json', { 'hashif.config.json': json(config) }))).toEqual([0, []]);
  });

  test.each(['-w', '--watch'])('%s keeps a mirror fresh', async (flag) => {
    const cwd = folderOf({ 'src/a.js': `${GATED}b();` });
    const mirrored = async (text) => {
      const read = () => fs.existsSync(`${cwd}/out/a.js`) && fs.readFileSync(`${cwd}/out/a.js`, 'utf8');
      for (const end = Date.now() + 20_000; read() !== text && child.exitCode === null && Date.now() < end;)
        await new Promise((resume) => setTimeout(resume, 20));
      expect(read()).toBe(text);
    };
    const child = spawn(process.execPath, [BIN, 'src', '--out-dir', 'out', flag], { cwd, stdio: 'ignore' });
    const closed = once(child, 'close');
    try {
      await mirrored('b();');
      writeFiles(cwd, { 'src/a.js': `${GATED}changed();` });
      await mirrored('changed();');
    } finally {
      child.kill();
      await closed;
    }
  });

  describe.each([
    ['check faulty.js', 'undeclared', 'faulty.js', 4, {}],
    [
      'audit dist --src src',
      'leak',
      'src/menu.js',
      1,
      { output: 'dist/menu.js', witness: 'Export the quarterly forecast' },
    ],
  ])('`%s`', (call, code, filename, line, details) => {
    test('--format json', () => {
      const finding = { severity: 'error', code, message, filename, loc: { line, column: 0 }, ...details };
      expect(dataOf(run(`${call} --format json`))).toMatchObject([1, [finding]]);
    });

    test('--format github', () => {
      expect(run(`${call} --format github`).stdout).toContain(
        `::error file=${filename},line=${line},col=1,title=hashif ${code}::`,
      );
    });

    test('--format sarif', () => {
      const physicalLocation = { artifactLocation: { uri: filename }, region: { startLine: line, startColumn: 1 } };
      const result = {
        ruleId: code,
        level: 'error',
        message: { text: message },
        locations: [{ physicalLocation }],
        properties: details,
      };
      const tool = { driver: { name: 'hashif', version, rules: [{ id: code }] } };
      const runs = [{ tool, columnKind: 'utf16CodeUnits', results: [result], properties: { summary: message } }];
      const $schema = expect.stringContaining('sarif-2.1.0');
      expect(dataOf(run(`${call} --format sarif`))).toMatchObject([1, { $schema, version: '2.1.0', runs }]);
    });
  });

  test('`symbols --json`', () => {
    const symbol = { name: 'A', lines: 1, uses: [{ filename: 'a.js', line: 1 }] };
    expect(dataOf(run('symbols a.js --json'))).toMatchObject([0, [symbol]]);
  });

  test.each([
    ['', 'tsconfig.json', BUILDS],
    ['--project other.json', 'other.json', BUILDS],
    ['-p other.json', 'other.json', BUILDS],
    ['', 'other.json', { ...BUILDS, tsconfig: 'other.json' }],
    ['', 'other.json', { builds: { pro: { symbols: { A: true }, tsconfig: 'other.json' } } }],
  ])('`check --types %s` reads %s (%#)', (flags, file, config) => {
    const files = { 'a.ts': block('A', 'const a: string = 1;'), [file]: tsconfig(['a.ts']) };
    const cwd = projectOf({ ...files, 'hashif.config.json': json(config) });
    const filename = expect.stringMatching(/\ba\.ts$/);
    const finding = {
      severity: 'error',
      code: 'TS2322',
      message,
      filename,
      loc: { line: 2, column: 6 },
      builds: ['pro'],
    };
    expect(dataOf(command(cwd, `check a.ts --types --json ${flags}`))).toMatchObject([1, [finding]]);
  });
});

describe('the subcommands', () => {
  const configOf = (more) => ({ 'hashif.config.json': json({ ...BUILDS, ...more }) });
  const textIn = (folder, file) =>
    fs.existsSync(path.join(folder, file)) && fs.readFileSync(path.join(folder, file), 'utf8');
  const SHARED = '-D A -m A --define A --macro A --config a --no-config --build a';

  // An unknown flag is refused before the help is shown.
  test.each([
    ['check', `${SHARED} --types -p a --project a --configurations a --format text --json --filename a`],
    ['audit', `${SHARED} --src a --min-verified 1 --format text --json`],
    ['init', '--dry-run'],
    ['lsp', '--stdio --build a --config a --no-config --clientProcessId 1'],
    ['run', `${SHARED} --out a -w --watch`],
    ['retire', `${SHARED} -U A --undefine A --dry-run --filename a`],
    ['symbols', `${SHARED} --json --filename a`],
  ])('`%s` takes %s', (subcommand, flags) => {
    const stdout = expect.stringContaining(`Usage\n  hashif ${subcommand}`);
    expect(command('.', `${subcommand} ${flags} --help`)).toMatchObject({ status: 0, stdout });
  });

  test.each([
    ['help', 'hashif help [COMMAND]'],
    ['help run', 'Usage\n  hashif run'],
  ])('`%s` explains', (call, text) => {
    expect(command('.', call)).toMatchObject({ status: 0, stdout: expect.stringContaining(text) });
  });

  test('--out-dir keeps each encoding, and leaves out what `only` names, in the file or in the build', () => {
    const encodings = {
      'utf-8.js': (text) => Buffer.from(`\uFEFF${text}`),
      'utf-16le.js': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
      'utf-16be.js': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(),
      'latin-1.js': (text) => Buffer.from(text, 'latin1'),
    };
    const cwd = folderOf({
      ...configOf({ only: { 'src/pro': 'A' }, builds: { free: { symbols: { A: false }, only: { '**/*.svg': 'A' } } } }),
      ...Object.fromEntries(
        Object.entries(encodings).map(([file, encode]) => [`src/${file}`, encode(`${GATED}é();\r\n`)]),
      ),
      'src/pro/a.js': '',
      'src/a.svg': '',
    });
    expect(command(cwd, 'src --out-dir out').status).toBe(0);
    expect(fs.readdirSync(path.join(cwd, 'out')).sort()).toEqual(Object.keys(encodings).sort());
    for (const [file, encode] of Object.entries(encodings))
      expect(fs.readFileSync(path.join(cwd, 'out', file))).toEqual(encode('é();\r\n'));
  });

  test('`check` takes `entry`, which makes a missing export a fault', () => {
    const files = {
      'main.js': "import { a } from './a.js';\na();",
      'a.js': `${block('A', 'export let a;')}export let b;`,
    };
    const statusWith = (more) => command(folderOf({ ...files, ...configOf(more) }), 'check .').status;
    expect([statusWith({}), statusWith({ entry: ['main.js'] })]).toEqual([0, 1]);
  });

  test.each([
    ['100', 1],
    ['0', 0],
  ])('`audit --min-verified %s` searches `outputs`, and exits with %d where nothing is verified', (share, status) => {
    const cwd = folderOf({ ...configOf({ outputs: ['dist'] }), 'a.js': GATED, 'dist/a.js': 'start();' });
    expect(command(cwd, `audit --min-verified ${share}`).status).toBe(status);
  });

  describe('`init`', () => {
    const manifest = (more) => ({ 'package.json': json({ scripts: { build: 'tsc --outDir lib' }, ...more }) });

    test.each([
      ['', {}, 'hashif.config.mjs', 'free', { FREE: true, PRO: false }],
      ['web-app node', { type: 'module' }, 'hashif.config.js', 'web-app', { WEB_APP: true, NODE: false }],
    ])('%j in a package with %j writes %s', (builds, more, file, first, symbols) => {
      const cwd = folderOf(manifest(more));
      expect(command(cwd, `init ${builds}`).status).toBe(0);
      expect(textIn(cwd, file)).toContain("outputs: ['lib']");
      expect(api.loadConfig({ cwd })).toEqual({ symbols });
      const { scripts } = JSON.parse(textIn(cwd, 'package.json'));
      expect(scripts[`build:${first}`]).toBe(`hashif run --build ${first} -- npm run build --`);
    });

    test('--dry-run writes nothing', () => {
      const cwd = folderOf(manifest());
      expect(command(cwd, 'init --dry-run')).toMatchObject({ status: 0, stdout: expect.stringContaining('build:pro') });
      expect([fs.readdirSync(cwd), textIn(cwd, 'package.json')]).toEqual([
        ['package.json'],
        manifest()['package.json'],
      ]);
    });
  });

  describe('`run`', () => {
    const FILES = {
      '.gitignore': 'dist\nignored.txt\ncarried.txt\n.env',
      ...{ 'ignored.txt': '', 'carried.txt': '', '.env': '', 'pro.txt': '', 'dist/old.txt': '' },
      'tell.js': lines(
        block('A', "console.log('a');"),
        "const isThere = (file) => require('fs').existsSync(file);",
        "console.log(process.env.HASHIF_BUILD, ...['ignored.txt', 'carried.txt', '.env', 'pro.txt'].filter(isThere));",
      ),
      'make.js': "require('fs').mkdirSync('dist'); require('fs').writeFileSync('dist/new.txt', '');",
      'fail.js': "require('./make.js'); process.exit(7);",
    };
    function run(flags, script, options, variable = 'HASHIF_CACHE_DIR') {
      const [cwd, cache] = [folderOf({ ...FILES, ...configOf(options) }), folderOf()];
      const result = command(cwd, `run ${flags} -- node ${script}`, '', {
        HASHIF_CACHE_DIR: undefined,
        [variable]: cache,
      });
      expect(fs.readdirSync(cache)).toEqual(['hashif']);
      return { ...result, dist: fs.readdirSync(path.join(cwd, 'dist')) };
    }

    test.each([
      ['', { only: { 'pro.txt': 'A' }, carry: ['carried.txt'] }, 'free carried.txt .env\n', 'HASHIF_CACHE_DIR'],
      ['--build pro', { only: { 'pro.txt': 'A' } }, 'a\npro .env pro.txt\n', 'XDG_CACHE_HOME'],
      ['-D A --watch', {}, 'a\nfree .env pro.txt\n', 'HASHIF_CACHE_DIR'],
    ])('%j with %j prints %j, from a copy in %s', (flags, options, stdout, variable) => {
      expect(run(flags, 'tell.js', options, variable)).toMatchObject({ status: 0, stdout });
    });

    test.each([
      ['--out dist', 'make.js', {}, 0, ['new.txt']],
      ['', 'make.js', { outputs: ['dist'] }, 0, ['new.txt']],
      ['--out dist', 'fail.js', {}, 7, ['old.txt']],
    ])('%j for %s with %j exits with %d, and leaves %j', (flags, script, options, status, dist) => {
      expect(run(flags, script, options)).toMatchObject({ status, dist });
    });
  });

  describe('`lsp`', () => {
    const stops = [];
    afterEach(() => stops.splice(0).forEach((stop) => stop()));

    async function serverWith(options) {
      const root = folderOf({
        ...TYPESCRIPT_7,
        ...configOf(),
        'other.json': json({ symbols: { A: true } }),
        'a.ts': block('A', 'a();', '// #else', 'b();') + block('defined(A)', 'c();'),
      });
      const { startLanguageServer } = requireHost(path.resolve('__tests__/hosts/editors/lsp.js'));
      const server = await startLanguageServer({ after: (stop) => stops.push(stop) }, root, options);
      await server.open('a.ts');
      return server;
    }

    async function greyedLines(server) {
      const found = await server.diagnostics('a.ts');
      for (const each of found)
        expect(each).toMatchObject({ source: 'hashif', code: 'inactive', severity: 4, tags: [1] });
      return found.map(({ range }) => range.start.line + 1);
    }

    test.each([
      [{ flags: ['--build', 'pro'] }, [4]],
      [{ flags: ['--config', 'other.json'] }, [4]],
      [{ flags: ['--no-config'] }, [2, 7]],
      [{ initializationOptions: { build: 'pro' } }, [4]],
    ])('with %j greys the lines %j', async (options, dead) => {
      expect(await greyedLines(await serverWith(options))).toEqual(dead);
    });

    test('follows the command `hashif.chooseBuild`, and the settings under `hashif`', async () => {
      const server = await serverWith();
      const greyedWith = async (hashif) => {
        await server.notify('workspace/didChangeConfiguration', { settings: { hashif } });
        return greyedLines(server);
      };
      expect(await greyedLines(server)).toEqual([2]);
      await server.request('workspace/executeCommand', { command: 'hashif.chooseBuild', arguments: ['pro'] });
      expect(await greyedLines(server)).toEqual([4]);
      expect(await greyedWith({ build: 'free' })).toEqual([2]);
      expect(await greyedWith({ config: false })).toEqual([2, 7]);
      expect(await greyedWith({ dim: false })).toEqual([]);
    });
  });
});

describe('the language', () => {
  const root = folderOf({ 'part.js': PART });
  const built = (source, { filename = 'a.js', ...options } = {}) =>
    api.preprocess(source, { symbols: SYMBOLS, filename: path.join(root, filename), root, ...options });
  const dense = (text) => text.replace(/\s/g, '');

  test.each(DIRECTIVES.map(([source, result, options]) => [source, result, options]))(
    '%j gives %j',
    (source, result, options) => {
      const { code, diagnostics } = built(source, options);
      expect([dense(code), diagnostics]).toEqual([dense(result), []]);
    },
  );

  test.each(CONDITIONS)('`#if %s` wins', (condition) => {
    expect(built(block(condition, 'a();')).code).toBe('a();\n');
  });

  test.each(FUNCTIONS.flatMap(([owner, names, values]) => words(names).map((each) => `${owner}${each}(${values})`)))(
    '`%s` is what it is in JavaScript',
    (call) => expect(JSON.parse(built(`/* #echo String(${call}) */`).code)).toBe(String((0, eval)(call))),
  );

  test.each(WITHIN_LIMITS)('allows %s', (_, source) => {
    for (let n = 1; n <= 64; n++) writeFiles(root, { [`${n}.js`]: n < 64 ? `// #include ${n + 1}.js` : '' });
    expect(built(source).diagnostics).toEqual([]);
  });

  test('sets and maps are read', () => {
    const symbols = { SET: new Set([1]), MAP: new Map([[1, 2]]) };
    expect(built('/* #echo SET.has(1) && MAP.has(1) && MAP.get(1) */', { symbols }).code).toBe('2');
  });

  // Any file may have a directive on a line of its own, but `languages` takes only an extension that is known.
  test.each(KINDS.flatMap(([opener, closer, names]) => words(names).map((each) => [each, opener, closer])))(
    '.%s is a kind of file',
    (extension, opener, closer) => {
      const source = lines(`${opener}#if F${closer}`, 'a', `${opener}#endif${closer}`, 'b');
      expect(built(source, { filename: `a.${extension}`, languages: { '.other': `.${extension}` } }).code).toBe('b');
    },
  );
});

describe('diagnostic codes', () => {
  const viaText = (source, options) => {
    const root = folderOf({ 'loop.js': '// #include loop.js' });
    return preprocess(source, { filename: path.join(root, 'a.js'), root, onDiagnostic() {}, ...options }).diagnostics;
  };
  const viaTree = (source) => {
    const tree = babel.parseSync(source, babelOptions());
    return babel.transformFromAstSync(tree, source, babelOptions('a.js', { plugins: [hashif] }));
  };
  const TWO_HEADS = lines('// #if A', 'f(', '// #else', 'g(', '// #endif', '1);');
  const viaAsset = (source) => {
    const found = [];
    const file = path.join(folderOf({ 'a.html': source }), 'a.html');
    BUNDLERS['/vite']({ onDiagnostic: (each) => found.push(each) }, `${file}?raw`);
    return found;
  };
  const viaAudit = (source) =>
    JSON.parse(command(folderOf({ 'a.js': source, 'b.js': source }), 'audit b.js --src a.js --json').stdout);
  // `retire` prints no codes, so its refusal stands for the one that it has.
  const viaRetire = (source) => {
    const { status, stderr } = command(folderOf({ 'a.js': source }), 'retire a.js -D A');
    return status === 1 ? [{ code: 'undecidable', severity: /^a\.js:1:1: (\w+):/.exec(stderr)[1] }] : [];
  };
  /** Runs `check` on a project that has the source as a.js. */
  const viaProject = (flags, files) => (source, options) => {
    const cwd = projectOf({ 'a.js': source, 'hashif.config.json': json({ ...BUILDS, ...options }), ...files });
    return JSON.parse(command(cwd, `check . --json ${flags}`).stdout);
  };
  const IMPORTS_B = "import { b } from './b.js';\n";
  const EXPORTS_B = { 'b.js': 'export let b;' };
  const IDLE_PLUGIN = {
    'tsconfig.json': json({
      files: [],
      references: [{ path: 'app' }],
      compilerOptions: { plugins: [{ name: `${name}/typescript` }] },
    }),
    'app/tsconfig.json': tsconfig(['a.ts']),
    'app/a.ts': '',
  };
  // This warning of `retire` is known by the rule that silences it.
  const viaOrphan = (source) => {
    const stderrWith = (rules) =>
      command(folderOf({ 'a.js': source, ...EXPORTS_B, 'hashif.config.json': json({ rules }) }), 'retire . -U A')
        .stderr;
    const [told, silenced] = [{}, { orphan: 'off' }].map((rules) => /^b\.js:1:1: (\w+):/m.exec(stderrWith(rules))?.[1]);
    return silenced ? [] : [{ code: 'orphan', severity: told }];
  };
  const quiet = { directives: { debug: false } };

  const withRow = new Set();
  const rowOf = ([code, severity, source, options, run = viaText]) => {
    withRow.add(code);
    return { code, severity, source, options, run };
  };

  test.each(
    [
      ['bad-condition', 'error', block('A &&')],
      ['bad-value', 'error', '// #for x of 1\n// #endfor'],
      ['condition-failed', 'error', block("JSON.parse('{')")],
      ['directive-failed', 'error', '// #mute', { directives: { mute() {} } }],
      ['encoding', 'error', block("'\uFFFD'")],
      ['error-directive', 'error', '// #error no'],
      ['foreign-tree', 'error', 'f(/* #echo 1 */);', {}, viaTree],
      ['include-cycle', 'error', '// #include loop.js'],
      ['include-failed', 'error', '// #include none.js'],
      ['invalid-option', 'error', '', { symbol: {} }],
      ['irreversible', 'error', '// #echo 1', { output: 'toggle' }],
      ['limit', 'error', block("'x'.repeat(1e9)")],
      ['needed-code', 'error', 'const a = /* #debug */ 1;', quiet],
      ['syntax', 'error', '// #debug\nconst = 1;', quiet],
      ['unclosed', 'error', '// #if A'],
      ['undeclared', 'error', `${block('A', 'let a;')}a;`, {}, check],
      ['unknown-function', 'error', block('f()')],
      ['unknown-symbol', 'error', GATED, { strict: true }],
      ['unknown-tag', 'error', '', { pick: 'P' }],
      ['unpaired', 'error', '// #endif'],
      ['unsupported', 'error', '// @extendable', { prefixes: ['@'] }],
      ['unsure', 'error', lines(TWO_HEADS, 'if (h(")")) /`/.test(a);', GATED)],
      ['skipped', 'warning', '// # if A\n// # endif'],
      ['in-literal', 'warning', '"// #debug";', quiet],
      ['doubtful-condition', 'warning', block('A == true')],
      ['ifdef-false', 'warning', '// #ifdef A\n// #endif', { symbols: { A: false } }],
      ['captured', 'warning', `a =\n${block('A', '1;')}b();`],
      ['half-toggled', 'warning', block('A', '// # a();', 'b();'), { output: 'toggle' }],
      ['near-miss', 'warning', block('A', '// #esle')],
      ['never-wins', 'warning', block('A', block('!A')), {}, check],
      ['nothing-to-remove', 'warning', '// #debug', quiet],
      ['unconfigured', 'warning', '// #debug\na();'],
      ['unknown-symbol', 'warning', GATED, { configurations: [{}] }, check],
      ['warning-directive', 'warning', '// #warning slow'],
      ['decision', 'info', GATED, { verbose: true }],
      ['info-directive', 'info', '// #info fine'],
      ['sampled', 'info', Array.from({ length: 11 }, (_, n) => block(`S${n}`, 'a();')).join(''), {}, check],
      ['toggled', 'info', block('true', '// # a();')],
      ['leak', 'error', block('A', "show('Export the quarterly forecast');"), {}, viaAudit],
      ['undecidable', 'error', `// #define A = 2\n${GATED}`, {}, viaRetire],
      ['bypassed', 'warning', '<!-- #if A -->a<!-- #endif -->', {}, viaAsset],
      ['remote-import', 'warning', '{{= get("https://example.com/A.sol") }}', { filename: 'a.psol' }],
      ['absent-file', 'error', `${IMPORTS_B}b();`, { only: { 'b.js': 'A' } }, viaProject('', EXPORTS_B)],
      ['idle-import', 'warning', IMPORTS_B + block('A', 'b();'), {}, viaProject('', EXPORTS_B)],
      [
        'missing-export',
        'warning',
        `${IMPORTS_B}b();`,
        {},
        viaProject('', { 'b.js': `${block('A', 'export let b;')}export let c;` }),
      ],
      ['idle-plugin', 'warning', '', {}, viaProject('--types', IDLE_PLUGIN)],
      ['orphan', 'warning', block('A', IMPORTS_B), {}, viaOrphan],
    ].map(rowOf),
  )('$code, as $severity', ({ code, severity, source, options, run }) => {
    let found;
    try {
      found = run(source, options);
    } catch (error) {
      found = [{ code: error.code, severity: 'error' }];
    }
    expect(found).toMatchObject([{ code, severity }]);
  });

  test('each released code has a row, and each row a released code', () => {
    expect([...withRow].sort()).toEqual(CODES.toSorted());
  });

  test.each([...CODES, 'TS2322'])('`rules` takes %s', (code) => {
    expect(api.preprocess('', { rules: { [code]: 'off' } }).code).toBe('');
  });
});

describe('the tsserver plugin', () => {
  const [FAULT, INACTIVE] = [990001, 990002];
  const SETTINGS = [
    [{}, [2]],
    [{ build: 'pro' }, [4]],
    [{ dim: false }, []],
    [{ config: 'other.json' }, [4]],
    [{ config: false }, [2, 7]],
  ];
  const source = block('A', 'a();', '// #else', 'b();') + block('defined(A)', 'c();');
  let server;
  let stop;

  beforeAll(() => {
    const root = projectOf({});
    for (const [n, [settings]] of SETTINGS.entries())
      writeFiles(path.join(root, `${n}`), {
        'a.ts': source,
        'broken.ts': '// #endif',
        'tsconfig.json': tsconfig(['a.ts', 'broken.ts'], { plugins: [{ name: `${name}/typescript`, ...settings }] }),
        'hashif.config.json': json(BUILDS),
        'other.json': json({ symbols: { A: true } }),
      });
    const { startServer } = requireHost(path.resolve('__tests__/hosts/editors/tsserver.js'));
    server = startServer({ after: (kill) => (stop = kill) }, 'typescript', root);
  });
  afterAll(() => stop());

  /** The lines where hashif reports a number. */
  async function linesWith(number, kind, file) {
    await server.open(file);
    const found = await server.request(`${kind}DiagnosticsSync`, { file: server.file(file) });
    return found.filter(({ code, source }) => code === number && source === 'hashif').map(({ start }) => start.line);
  }

  test.each(SETTINGS.map((row, n) => [...row, n]))(`with %j gives ${INACTIVE} to the lines %j`, async (_, dead, n) => {
    expect(await linesWith(INACTIVE, 'suggestion', `${n}/a.ts`)).toEqual(dead);
  });

  test(`gives ${FAULT} to a faulty directive`, async () => {
    expect(await linesWith(FAULT, 'semantic', '0/broken.ts')).toEqual([1]);
  });

  test('takes its settings from `configurePlugin` too', async () => {
    await server.open('0/a.ts');
    await server.request('configurePlugin', { pluginName: `${name}/typescript`, configuration: { build: 'pro' } });
    expect(await linesWith(INACTIVE, 'suggestion', '0/a.ts')).toEqual([4]);
  });
});

test('the VS Code extension has its name, commands and settings', () => {
  const commands = ['hashif.chooseBuild', 'hashif.foldInactive'].map((id) => expect.objectContaining({ command: id }));
  expect(JSON.parse(fs.readFileSync('editors/vscode/package.json', 'utf8'))).toMatchObject({
    publisher: 'hashif',
    name: 'hashif',
    contributes: {
      commands: expect.arrayContaining(commands),
      configuration: { properties: { 'hashif.dim': { type: 'boolean', default: true } } },
      typescriptServerPlugins: [{ name: 'hashif-typescript' }],
    },
  });
});

// The text on the left was written by `--in-place`, with A false and `#debug` off.
describe('toggle marks, format 1', () => {
  const within = (opener, closer, ...body) => lines(`${opener} #if A${closer}`, ...body, `${opener} #endif${closer}`);
  const hidden = (filename, opener, closer, stored, text) => [
    filename,
    within(opener, closer, stored),
    within(opener, closer, text),
  ];

  test.each([
    hidden('a.js', '//', '', '// #   a();', '  a();'),
    hidden('a.json', '//', '', '// # 1', '1'),
    hidden('a.scss', '//', '', '// # a {}', 'a {}'),
    hidden('a.sol', '//', '', '// # uint a;', 'uint a;'),
    hidden('a.css', '/*', ' */', '/* #- a {} /* c *\\/ */', 'a {} /* c */'),
    hidden('a.vue', '<!--', ' -->', '<!-- #- <p><!-\\- c -\\-></p> -->', '<p><!-- c --></p>'),
    hidden('a.md', '<!--', ' -->', '<!-- #- # Title -->', '# Title'),
    hidden('a.yaml', '#', '', '# #- a: 1', 'a: 1'),
    hidden('a.sh', '#', '', '# #- echo a', 'echo a'),
    // These were read line by line, so their marks stand wherever a directive had a line to itself.
    hidden('a.nvue', '//', '', '// # <p />', '<p />'),
    hidden('a.wxml', '/*', ' */', '/* #- <p /> */', '<p />'),
    hidden('a.astro', '{/*', ' */}', '{/* #- <p /> */}', '<p />'),
    hidden('a.uvue', '{/*', ' */}', '{/* #- {a} */}', '{a}'),
    hidden('a.wxss', '{/*', ' */}', '{/* #- a */}', 'a'),
    hidden('a.mdx', '<!--', ' -->', '<!-- #- # Title -->', '# Title'),
    [
      'a.uts',
      `\`\n${within('//', '', '// # a')}\n\``.replace('#if A', '#if X'),
      `\`\n${within('//', '', 'a')}\n\``.replace('#if A', '#if X'),
    ],
    // A line that held a comment was hidden once more by each run.
    hidden('a.tpl', '/*', ' */', '/* #- /* #- a /* c *\\\\/ *\\/ */', 'a /* c */'),
    hidden('a.txt', '{/*', ' */}', '{/* #- text */}', 'text'),
    ['a.js', 'f(/* #if A *//* #- 1 *//* #endif *//* #- , */ 2);', 'f(/* #if A */1/* #endif */, 2);'],
    ['a.js', lines('if (x)/* #+ */{}', '// #debug', '// # a();'), lines('if (x)', '// #debug', 'a();')],
    ['a.js', lines('a/* #+ */;', '// #debug', '// # b;', '(c)'), lines('a', '// #debug', 'b;', '(c)')],
    ['a.js', lines('// #- a(1,', '/* #- 2); */ // #debug'), lines('a(1,', '2); // #debug')],
    ['a.jsx', '<p>{/* #if A */}{/* #- <b /> */}{/* #endif */}</p>', '<p>{/* #if A */}<b />{/* #endif */}</p>'],
  ])('%s: %j opens', (filename, stored, text) => {
    const options = { filename, output: 'toggle', symbols: { A: true }, directives: { debug: true } };
    expect(preprocess(stored, options)).toMatchObject({ code: text, diagnostics: [] });
  });
});
