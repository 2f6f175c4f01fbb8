const fs = require('node:fs');
const path = require('node:path');
const babel = require('@babel/core');
const hashif = require('babel-plugin-hashif');

const filename = path.join(__dirname, 'Greeting.tsx');
const TARGETS = {
  'browser, debug': { symbols: { IS_BROWSER: true }, directives: { debug: true } },
  'server, release': { symbols: { IS_BROWSER: false }, directives: { debug: false } },
};

const show = (title, code) => console.log(`──── ${title} ────\n\n${code.trim()}\n`);

show('Greeting.tsx', fs.readFileSync(filename, 'utf8'));
for (const [title, options] of Object.entries(TARGETS)) {
  const presets = [['@babel/preset-react', { runtime: 'automatic' }], '@babel/preset-typescript'];
  show(title, babel.transformFileSync(filename, { presets, plugins: [[hashif, options]], configFile: false }).code);
}
