// Windows' own Node under Wine. It needs `wine`, `micromamba`, and the linker of binutils-mingw-w64-x86-64.
const { execFileSync, spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

const HOME = path.join(os.tmpdir(), `hashif-wine-${os.userInfo().uid}`);
const NODE = path.join(HOME, 'node/node.exe');
const env = {
  ...process.env,
  WINEPREFIX: path.join(HOME, 'prefix'),
  WINEDEBUG: '-all',
  // Wine would offer to download .NET and a browser.
  WINEDLLOVERRIDES: 'mscoree,mshtml=',
  NODE_SKIP_PLATFORM_CHECK: '1',
};
// It is a path of Linux, and Node would complain of it at each start.
delete env.NODE_EXTRA_CA_CERTS;

/** The path by which Windows programs know a file of this machine. */
const inWine = (file) => `Z:${file.replaceAll('/', '\\')}`;

function install() {
  const run = (command, ...words) => execFileSync(command, words, { cwd: HOME, env, stdio: 'inherit' });
  fs.mkdirSync(HOME, { recursive: true });
  const channel = ['--channel', 'conda-forge', '--override-channels', '--platform', 'win-64', '--no-deps'];
  run('micromamba', 'create', '--yes', '--quiet', '--prefix', path.dirname(NODE), ...channel, 'nodejs=22');
  run('wine', 'wineboot', '--init');
  run('wine', 'winecfg', '-v', 'win10');
  // Addons that are written in Rust want `ProcessPrng`, which Wine 8 lacks. An older function does the same.
  fs.writeFileSync(path.join(HOME, 'random.def'), 'EXPORTS\nProcessPrng = advapi32.SystemFunction036\n');
  run('x86_64-w64-mingw32-ld', '--dll', '--entry=0', 'random.def', '-o', 'node/bcryptprimitives.dll');
}

/** Runs Node, prints what it has printed, and returns its exit code. */
function node(words, { cwd, nodePath }) {
  if (!fs.existsSync(path.join(HOME, 'node/bcryptprimitives.dll'))) install();
  // Wine cannot hand a pipe to Node, so its three streams are files.
  const [input, log] = ['input', `log-${process.pid}`].map((name) => path.join(HOME, name));
  fs.writeFileSync(input, '');
  const output = fs.openSync(log, 'w');
  const { status, error } = spawnSync('wine', [NODE, ...words], {
    cwd,
    env: { ...env, WINEPATH: inWine(path.dirname(NODE)), NODE_PATH: inWine(nodePath) },
    stdio: [fs.openSync(input, 'r'), output, output],
    timeout: 20 * 60_000,
  });
  process.stdout.write(fs.readFileSync(log));
  fs.rmSync(log);
  if (error) throw error;
  return status;
}

module.exports = { node };
