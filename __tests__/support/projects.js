const { execFileSync, spawn, spawnSync } = require('node:child_process');
const fs = require('node:fs');
const { createRequire } = require('node:module');
const net = require('node:net');
const path = require('node:path');
const { after } = require('node:test');
const { folders } = require('./folder');

const ROOT = path.join(__dirname, '../..');
const BIN = path.join(ROOT, 'dist/hosts/cli/bin.js');
const NO_TELEMETRY = {
  ...{ NEXT_TELEMETRY_DISABLED: '1', NUXT_TELEMETRY_DISABLED: '1', ASTRO_TELEMETRY_DISABLED: '1' },
  ...{ NG_CLI_ANALYTICS: 'false', DO_NOT_TRACK: '1', TURBO_TELEMETRY_DISABLED: '1', TURBO_NO_UPDATE_NOTIFIER: '1' },
};

const lines = (...texts) => `${texts.join('\n')}\n`;

/** The configuration of two editions that most tests build. */
const EDITIONS = {
  'hashif.config.js':
    "export default { build: 'free', builds: { free: { symbols: { PRO: false } }, pro: { symbols: { PRO: true } } } };",
};

/** A block whose branches `write` makes from the markers `pro-NAME` and `free-NAME`. */
function gated(name, write, [opener, closer] = ['/*', ' */']) {
  const directive = (words) => `${opener} ${words}${closer}`;
  return lines(
    directive('#if PRO'),
    write(`pro-${name}`),
    directive('#else'),
    write(`free-${name}`),
    directive('#endif'),
  );
}

/** The markers that a text holds, each once. */
const markersIn = (text) => [...new Set(text.match(/\b(?:pro|free)-m[a-z]+/g))].sort();
const markersOf = (edition, names) =>
  names
    .split(' ')
    .map((name) => `${edition}-${name}`)
    .sort();

/** The text of all files in a folder. */
function contentOf(folder, skipped = /^$/) {
  const entries = fs.readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const files = entries
    .map((entry) => path.join(entry.parentPath, entry.name))
    .filter((file) => !skipped.test(path.relative(folder, file)));
  return files.map((file) => fs.readFileSync(file, 'utf8')).join('\n');
}

/** The file that a block ```` ```js recipe NAME ```` of docs/recipes.md shows. */
function recipe(name) {
  const page = fs.readFileSync(path.join(ROOT, 'docs/recipes.md'), 'utf8');
  return { [name]: page.split(` recipe ${name}\n`)[1].split('```')[0] };
}

/** Tries an assertion until it holds, for what a watcher or a server does in its own time. */
async function eventually(assertion, seconds = 60) {
  for (const end = Date.now() + seconds * 1000; ; await new Promise((resume) => setTimeout(resume, 100))) {
    try {
      return await assertion();
    } catch (error) {
      if (Date.now() > end) throw error;
    }
  }
}

async function freePort() {
  const server = net.createServer();
  await new Promise((ready) => server.listen(0, '127.0.0.1', ready));
  const { port } = server.address();
  await new Promise((closed) => server.close(closed));
  return port;
}

/** Helpers for tests whose projects use the packages that are installed in `home`. */
function projectsIn(home) {
  // Projects are made below that folder, where they find its packages, and this checkout under its name.
  const scratch = path.join(home, '.scratch');
  const link = path.join(scratch, 'node_modules/babel-plugin-hashif');
  fs.mkdirSync(path.dirname(link), { recursive: true });
  if (!fs.existsSync(link)) fs.symlinkSync(ROOT, link);
  const PATH = [path.join(home, 'node_modules/.bin'), process.env.PATH].join(path.delimiter);
  const optionsOf = (cwd, env) => ({
    cwd,
    env: { ...process.env, ...NO_TELEMETRY, PATH, ...env },
    encoding: 'utf8',
    stdio: 'pipe',
  });
  const load = createRequire(path.join(scratch, 'index.js'));

  return {
    folderOf: folders(after, scratch),
    entry: (name) => load(`babel-plugin-hashif/${name}`),
    /** Runs a command, and returns its output. */
    run: (cwd, [command, ...words], env) => execFileSync(command, words, { ...optionsOf(cwd, env), timeout: 300_000 }),
    /** The same for a command that may fail, with all that it has printed. */
    attempt(cwd, [command, ...words], env) {
      const { status, stdout, stderr } = spawnSync(command, words, { ...optionsOf(cwd, env), timeout: 300_000 });
      return { status, output: stdout + stderr };
    },
    /** Runs a command for the length of a test. Returns a function that gives what it has printed so far. */
    start(t, cwd, [command, ...words], env) {
      const child = spawn(command, words, { ...optionsOf(cwd, env), detached: true });
      let output = '';
      for (const stream of [child.stdout, child.stderr]) stream.on('data', (data) => (output += data));
      t.after(() => child.exitCode === null && process.kill(-child.pid, 'SIGKILL'));
      return () => output;
    },
    openPage: (t, url) => require('./browser').openPage(load('playwright-core').chromium, t, url),
  };
}

module.exports = {
  BIN,
  EDITIONS,
  ROOT,
  contentOf,
  eventually,
  freePort,
  gated,
  lines,
  markersIn,
  markersOf,
  projectsIn,
  recipe,
};
