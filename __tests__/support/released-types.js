import { name } from '../../package.json';

// A program of released.test.js that names the package's types. A release adds lines here, and changes or removes none.

const BUNDLERS = ['vite', 'rollup', 'rolldown', 'webpack', 'rspack', 'esbuild', 'nuxt'];

export const TYPED_USE = `
import hashif = require('${name}');
import withHashif = require('${name}/next');
import loader = require('${name}/loader');
import editor = require('${name}/typescript');
import register = require('${name}/register');
import { check, inactiveRanges, loadConfig, preprocess } from '${name}/api';
import type { CheckOptions, Diagnostic, LoadConfigOptions, Options, PreprocessOptions, PreprocessResult } from '${name}/api';
import { cacheKey } from '${name}/api';
import { defineConfig } from '${name}/config';
import type { BuildConfig, Config, Diagnostic as ConfigDiagnostic, DirectiveFunction, Marker } from '${name}/config';

const diagnostic: Diagnostic & hashif.Diagnostic = {
  severity: 'error' as 'error' | 'warning' | 'info', code: '', message: '', filename: '', loc: { line: 1, column: 0 },
  builds: [''], output: '', witness: '',
};
const common: Options = {
  symbols: { A: 1 }, directives: { a: true, b: (text, symbols) => text + symbols.A }, strict: true, env: [''],
  prefixes: [''], tags: { T: true, U: '' }, uncomment: '', nodeModules: [''], verbose: true,
  markers: [{ start: '', end: '', when: '' }, { start: '', end: '', when: (text, symbols) => symbols[text] }],
  rules: { a: 'off', b: 'warning', c: 'error' }, languages: { a: '' }, templates: true, redact: true,
  onDiagnostic(each: Diagnostic) {},
};
const plugin: hashif.Options = { ...common, config: false, build: '', envFiles: true, include: ['', /x/], exclude: '' };
const loading: LoadConfigOptions = { cwd: '', build: '', config: '', mode: '' };
const processing: PreprocessOptions = { ...loadConfig(loading), filename: '', root: '', output: 'blank', pick: '', sourceMap: true };
const checking: CheckOptions = { ...common, filename: '', root: '', configurations: [{ A: 1 }] };

const { code, map, diagnostics, dependencies }: PreprocessResult = preprocess('', processing);
const texts: string[] = [code, ...dependencies, map!.mappings, map!.toUrl(), ...map!.sources, ...map!.sourcesContent];
const found: Diagnostic[] = [...diagnostics, ...check('', checking)];
const ranges: { start: number; end: number }[] = inactiveRanges('', { ...common, filename: '', root: '' });
const keys: string[] = [cacheKey(), cacheKey({ cwd: '' })];
const directive: DirectiveFunction = (text) => text;
const marker: Marker = { start: '', end: '', when: '' };
const build: BuildConfig = {
  ...common, only: { a: '' }, entry: [''], outputs: [''], carry: [''], envFiles: true, include: [''], exclude: [''],
  root: '', tsconfig: '', output: 'blank', pick: '', sourceMap: true, onDiagnostic(each: ConfigDiagnostic) {},
};
const config: Config = defineConfig({ ...build, build: '', builds: { a: build }, configurations: [{ A: 1 }] });
const next: { distDir: string } = withHashif({ distDir: '' }, { ...plugin, root: '' });
${BUNDLERS.map((each) => `import ${each} = require('${name}/${each}');\n${each}({ ...plugin, root: '' });`).join('\n')}
`;
