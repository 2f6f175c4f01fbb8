const assert = require('node:assert/strict');
const { test } = require('node:test');
const { attempt, BIN, EDITIONS, folderOf, lines, run } = require('./support');

// Minified output with React in it. The losing branch also uses names that React has.
const PROJECT = {
  ...EDITIONS,
  'package.json': '{ "dependencies": { "react": "19", "react-dom": "19" } }',
  'src/App.jsx': lines(
    'export default () => <main>',
    '{/* #if PRO */}',
    '<p suppressHydrationWarning onDoubleClick={(event) => event.currentTarget.getBoundingClientRect("Minified React error")}>Quarterly forecasts</p>',
    '{/* #endif */}',
    'Notes</main>;',
  ),
  'src/main.jsx': lines(
    "import { createRoot } from 'react-dom/client';",
    "import App from './App.jsx';",
    'createRoot(document.body).render(<App />);',
  ),
  'index.html': '<script type="module" src="/src/main.jsx"></script>',
  'app/layout.jsx': 'export default ({ children }) => <html><body>{children}</body></html>;',
  'app/page.jsx': lines("'use client';", "export { default } from '../src/App';"),
  'vite.config.mjs': lines(
    "import hashif from 'babel-plugin-hashif/vite';",
    'const options = JSON.parse(process.env.OPTIONS);',
    "export default { plugins: options ? [hashif(options)] : [], build: { outDir: 'out', sourcemap: Boolean(options) } };",
  ),
  'webpack.config.js': lines(
    'const options = JSON.parse(process.env.OPTIONS);',
    "const rule = { test: /\\.jsx$/, loader: 'babel-loader', options: { presets: [['@babel/preset-react', { runtime: 'automatic' }]] } };",
    "module.exports = { mode: 'production', entry: './src/main.jsx', output: { path: `${__dirname}/out`, clean: true }, module: { rules: [rule] },",
    "devtool: options && 'source-map', plugins: options ? [require('babel-plugin-hashif/webpack')(options)] : [] };",
  ),
  'next.config.mjs': lines(
    "import withHashif from 'babel-plugin-hashif/next';",
    'const options = JSON.parse(process.env.OPTIONS);',
    "const config = { output: 'export', productionBrowserSourceMaps: Boolean(options) };",
    'export default options ? withHashif(config, options) : config;',
  ),
};

for (const command of [['vite', 'build'], ['webpack'], ['next', 'build']]) {
  test(`the audit of ${command[0]}'s output passes the right build, and no other`, () => {
    const root = folderOf(PROJECT);
    const leaks = (options) => {
      run(root, command, { OPTIONS: JSON.stringify(options), NODE_ENV: 'production' });
      const { status, output } = attempt(root, ['node', BIN, 'audit', 'out', '--src', 'src']);
      return `${status} ${/"(.*)" is in \S+?(\.map)?\. /.exec(output)?.slice(1).join('') ?? output.slice(0, 8)}`;
    };
    assert.equal(leaks({ redact: true }), '0 No leaks');
    assert.equal(leaks({}), '1 Quarterly forecasts.map');
    assert.equal(leaks({ build: 'pro', redact: true }).replace('.map', ''), '1 Quarterly forecasts');
    assert.equal(leaks(false), '1 Quarterly forecasts');
  });
}
