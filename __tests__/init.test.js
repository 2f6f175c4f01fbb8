import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { bin } from '../package.json';
import { loadConfig } from '../src/api';
import { folders } from './support/folder';

const folderOf = folders(afterAll);

function hashif(cwd, words) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [path.resolve(bin.hashif), ...words.split(' ')], {
    cwd,
    encoding: 'utf8',
  });
  return { status, stdout, stderr };
}

function projectOf({ build = 'make', tools = [], ...more } = {}, files = {}) {
  const devDependencies = Object.fromEntries(['babel-plugin-hashif', ...tools].map((name) => [name, '*']));
  return folderOf({ 'package.json': JSON.stringify({ scripts: { build }, devDependencies, ...more }), ...files });
}

const read = (cwd, name) => fs.readFileSync(path.join(cwd, name), 'utf8');
const scriptsIn = (cwd) => JSON.parse(read(cwd, 'package.json')).scripts;

describe('hashif init', () => {
  test('gives each build a symbol and a script, and a second run changes nothing', () => {
    const cwd = projectOf();
    expect(hashif(cwd, 'init lite free-trial').stdout).toMatch(/^Wrote hashif.config.mjs[^]*`\/\/ #if FREE_TRIAL`/);
    expect(loadConfig({ cwd }).symbols).toEqual({ LITE: true, FREE_TRIAL: false });
    expect(loadConfig({ cwd, build: 'free-trial' }).symbols).toEqual({ LITE: false, FREE_TRIAL: true });
    expect(scriptsIn(cwd)).toEqual({
      build: 'make',
      'build:lite': 'hashif run --build lite -- npm run build --',
      'build:free-trial': 'hashif run --build free-trial -- npm run build --',
    });
    const before = ['package.json', 'hashif.config.mjs'].map((name) => read(cwd, name));
    expect(hashif(cwd, 'init').stdout).toMatch(
      /^Kept hashif.config.mjs[^]*there already: build:lite, build:free-trial/,
    );
    expect(['package.json', 'hashif.config.mjs'].map((name) => read(cwd, name))).toEqual(before);
  });

  test('keeps the form of package.json, and a script that is there', () => {
    const text = (more) =>
      `\uFEFF{\r\n\t"z": [1,2],\r\n\t"scripts": {\r\n\t\t"build:pro": "mine",\r\n\t\t"build": "make"${more}\r\n\t}\r\n}`;
    const cwd = folderOf({ 'package.json': text(''), 'pnpm-lock.yaml': '' });
    expect(hashif(cwd, 'init').stdout).toMatch(/does not list babel-plugin-hashif[^]*cannot tell which folder/);
    expect(read(cwd, 'package.json')).toBe(text(',\r\n\t\t"build:free": "hashif run --build free -- pnpm run build"'));
  });

  test('--dry-run writes nothing', () => {
    const cwd = projectOf();
    expect(hashif(cwd, 'init --dry-run').stdout).toMatch(/^Would write hashif.config.mjs:[^]*Would add/);
    expect([fs.readdirSync(cwd), scriptsIn(cwd)]).toEqual([['package.json'], { build: 'make' }]);
  });

  test('does not write scripts that `build` would call', () => {
    const cwd = projectOf({ build: 'run-s build:*' });
    hashif(cwd, 'init');
    expect(Object.keys(scriptsIn(cwd))).toEqual(['build', 'edition:free', 'edition:pro']);
  });

  test('in a package below a configuration, names the output in the scripts', () => {
    const root = folderOf({
      'hashif.config.json': '{ "builds": { "a": {} }, "outputs": ["dist"] }',
      'web/package.json': '{ "devDependencies": { "vite": "*" } }',
    });
    hashif(path.join(root, 'web'), 'init');
    expect(scriptsIn(path.join(root, 'web'))).toEqual({ 'build:a': 'hashif run --build a --out dist -- vite build' });
  });

  const vite = { build: 'tsc -b && vite build', tools: ['vite', 'typescript'] };
  const next = { build: 'next build', tools: ['next', 'vite'] };
  const webpack = { build: 'webpack', tools: ['webpack'] };
  const webpackWith = (config) => ({
    'src/index.js': '',
    'app.js': '',
    'webpack.config.js': `const path = require('path');\n${config}`,
  });
  test.each([
    [vite, { 'index.html': '' }, "['dist'] ['index.html']"],
    [vite, { 'index.html': '', 'vite.config.ts': "build: {\n// outDir: 'a',\noutDir: './www/', lib: {} }" }, "['www']"],
    [{ build: 'tsc --outDir .\\build\\web' }, {}, "['build/web']"],
    [{ build: 'wxt build', tools: ['wxt', 'vite'] }, {}, "['.output']"],
    [{ build: 'expo export --output-dir www', tools: ['expo'] }, {}, "['www']"],
    [{ build: 'tsup', tools: ['react-native', 'tsup'] }, {}, "['dist']"],
    [vite, { 'vite.config.js': 'build: { outDir }' }, ''],
    [vite, { 'vite.config.js': "outDir: 'dist' + suffix," }, ''],
    [vite, { 'vite.config.js': "outDir: '../site'," }, ''],
    [next, { 'src/app/page.tsx': '', 'proxy.ts': '' }, "['.next'] ['src/app/**', 'proxy.ts']"],
    [next, { 'next.config.mjs': "export default { output: 'export' };" }, "['out']"],
    [webpack, webpackWith(''), "['dist'] ['src/index.js']"],
    [
      webpack,
      webpackWith("entry: './app.js',\noutput: { path: path.resolve(__dirname, 'build'), filename: 'a.js' }"),
      "['build'] ['app.js']",
    ],
    [webpack, webpackWith("entry: { a: './app.js' },\npath: path.join(__dirname, 'public', 'js'),"), ''],
    [{ ...webpack, build: 'webpack --config other.js' }, webpackWith(''), ''],
    [webpack, webpackWith("path: require('path').resolve(__dirname, 'build'),"), "['build'] ['src/index.js']"],
    [webpack, webpackWith("module.exports = merge(require('./common.js'), {});"), ''],
    [{ ...webpack, build: 'webpack -o www' }, {}, "['www']"],
    [{ build: 'tsup src/a.js -d lib', tools: ['tsup'] }, {}, "['lib']"],
    [{ ...vite, scripts: { build: 'run-s clean bundle', bundle: 'vite build --outDir site' } }, {}, "['site']"],
    [{ build: 'babel src -d lib', tools: ['@babel/core'] }, {}, "['lib']"],
    [{ build: 'tsc', tools: ['typescript', 'vite'] }, { 'tsconfig.json': '{ "outDir": "es" }' }, "['es']"],
  ])('in %j with %j, the outputs and the entry are %j', (manifest, files, expected) => {
    const { stdout } = hashif(projectOf(manifest, files), 'init --dry-run');
    expect(stdout.match(/(?<=^ *(?:outputs|entry): ).*(?=,)/gm)?.join(' ') ?? '').toBe(expected);
    expect(stdout.includes('cannot tell which folder')).toBe(expected === '');
  });

  test.each([
    [['vite', 'vitest'], /\n {2}In vite.config, add `hashif\(\)`[^\n]*\nOr/],
    [['next', 'jest', 'babel-jest'], /withHashif[^]*\.babelrc/],
    [[], /Start a dev server or tests in the same way/],
  ])('with %j, it says what the dev server and the tests need', (tools, line) => {
    expect(hashif(projectOf({ build: 'vite build', tools }), 'init').stdout).toMatch(line);
  });

  test('prints lines that run as they are, and warns of a hook that builds all branches', () => {
    const scripts = { build: 'next build', start: 'next', prepack: 'npm run build', prepare: 'husky' };
    const { stdout } = hashif(
      projectOf({ scripts, tools: ['next'] }, { 'next.config.js': 'module.exports = {};' }),
      'init',
    );
    expect(stdout).toContain("`const withHashif = require('babel-plugin-hashif/next')`");
    expect(stdout.match(/npx hashif.*|(?<=The script `)\w+/g)).toEqual([
      'npx hashif run --watch -- npm run start',
      'prepack',
    ]);
  });

  test.each([
    ['eslint.config.mjs', 'export default [];', "import hashif from 'babel-plugin-hashif/eslint'"],
    ['eslint.config.js', 'module.exports = [];', "const hashif = require('babel-plugin-hashif/eslint')"],
    ['eslint.config.js', "import hashif from 'babel-plugin-hashif/eslint';", undefined],
  ])('prints the line for %s with `%s`', (...[name, text, line]) => {
    const { stdout } = hashif(projectOf({}, { [name]: text }), 'init');
    expect(/`hashif.configs.recommended`.*`(.*)`/.exec(stdout)?.[1]).toBe(line);
  });

  test.each([
    [['expo', 'react-native'], 'expo export', 'babel-preset-expo', 'expo/metro-config'],
    [
      ['react-native', 'jest', '@babel/core'],
      'react-native bundle',
      'module:@react-native/babel-preset',
      '@react-native/metro-config',
    ],
  ])(
    'gives %j scripts that call the tool, both files, and the line for #debug',
    (...[tools, command, preset, defaults]) => {
      const cwd = projectOf({ scripts: {}, tools });
      const { stdout } = hashif(cwd, 'init');
      expect(scriptsIn(cwd)['build:pro']).toContain(`hashif run --build pro -- ${command}`);
      for (const text of [
        `presets: ['${preset}'], plugins: ['hashif']`,
        `require('${defaults}')`,
        'directives: { debug:',
      ])
        expect(stdout).toContain(text);
      expect(stdout).not.toMatch(/Still to do|\.babelrc/);
    },
  );

  test('a hook that builds through hashif gets no warning', () => {
    const cwd = projectOf({ scripts: { build: 'make', prepack: 'npm run build:free' } });
    hashif(cwd, 'init');
    expect(hashif(cwd, 'init').stdout).not.toContain('prepack');
  });

  test.each([
    ['init a;b', {}, '`a;b` cannot name a build'],
    ['init a-b A_b', {}, 'would both have the symbol `A_B`'],
    [
      'init gold',
      { 'hashif.config.json': '{ "builds": { "a": {} } }' },
      'overwrites nothing. There is no build `gold`',
    ],
    ['init', { 'package.json': '{ "scripts": ' }, 'is not a JSON object'],
  ])('`%s` with %j is refused, and writes nothing', (words, files, message) => {
    const cwd = projectOf({}, files);
    const before = [fs.readdirSync(cwd), read(cwd, 'package.json')];
    expect(hashif(cwd, words)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
    expect([fs.readdirSync(cwd), read(cwd, 'package.json')]).toEqual(before);
  });
});

describe('help', () => {
  test.each(['init', 'run', 'check', 'audit', 'retire', 'symbols', 'lsp'])(
    '%s has its own, and takes each flag that it names',
    (command) => {
      const cwd = folderOf();
      const { stdout } = hashif(cwd, `help ${command}`);
      expect(stdout).toMatch(new RegExp(`Usage\n  hashif ${command} [^]*Examples\n  hashif ${command}`));
      const flags = stdout
        .match(/^ {2}-.*?(?= {2})/gm)
        .flatMap((line) => line.match(/--?[a-z-]+/gi).map((flag) => (/ [A-Z]/.test(line) ? `${flag} x` : flag)));
      expect(hashif(cwd, `${command} ${flags.join(' ')} --help`)).toEqual({ status: 0, stdout, stderr: '' });
    },
  );

  test.each([
    ['chek src --types', 'There is no command, file or folder `chek`. Did you mean `check`?'],
    ['deploy', 'The commands are init, run, check'],
    ['build a', '`hashif run --build NAME'],
    ['help audt', 'There is no command `audt`. Did you mean `audit`?'],
  ])('`%s` gets advice, also where no build is chosen', (words, advice) => {
    const cwd = folderOf({ 'hashif.config.json': '{ "builds": { "a": {} } }' });
    expect(hashif(cwd, words)).toMatchObject({ status: 2, stderr: expect.stringContaining(advice) });
  });

  test.each([
    ['audit a', 'write `--build a`'],
    ['check a', 'write `--build a`'],
    ['run a -- make', 'write `--build a`'],
    ['audit', 'which `outputs` names. Build first.'],
  ])('`%s` says what to do', (words, advice) => {
    const cwd = folderOf({ 'hashif.config.json': '{ "build": "a", "builds": { "a": {} }, "outputs": ["dist"] }' });
    expect(hashif(cwd, words)).toMatchObject({ status: 2, stderr: expect.stringContaining(advice) });
  });

  test.each(['init', 'lsp', 'help', 'chek'])('a file or a folder called %s is still built', (name) => {
    const source = '// #if A\na\n// #endif\nb\n';
    expect(hashif(folderOf({ [name]: source }), name).stdout).toBe('b\n');
    const cwd = folderOf({ [`${name}/a.js`]: source });
    hashif(cwd, `${name} --out-dir out`);
    expect(read(cwd, 'out/a.js')).toBe('b\n');
  });

  test('beside a folder called help, `hashif help` is the overview', () => {
    expect(hashif(folderOf({ 'help/a.js': '' }), 'help')).toEqual(hashif('.', '--help'));
  });
});
