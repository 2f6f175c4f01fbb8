import { execFileSync, spawn, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { lines } from './babel';
import { BIN } from './command';
import { folders, writeFiles } from './folder';

export const EITHER = lines('// #if PRO', 'console.log("pro");', '// #else', 'console.log("free");', '// #endif', '');

export const config = (more) => ({
  'hashif.config.json': JSON.stringify({
    build: 'free',
    builds: { free: { symbols: { PRO: false } }, pro: { symbols: { PRO: true } } },
    ...more,
  }),
});

/** Tries an assertion until it holds, for what another process does in its own time. */
export async function eventually(assertion) {
  for (const end = Date.now() + 30_000; ; await new Promise((resume) => setTimeout(resume, 20))) {
    try {
      return assertion();
    } catch (error) {
      if (Date.now() > end) throw error;
    }
  }
}

/** Returns a function that makes a project for `hashif run`, with a place of its own for its copies. */
export function runnableProjects(afterAll) {
  const folderOf = folders(afterAll);
  const children = [];
  afterAll(() => {
    for (const { pid } of children) spawnSync('kill', ['-KILL', '--', `-${pid}`]);
  });

  return (files, { isRepository = true, env: more } = {}) => {
    const outside = folderOf();
    const root = writeFiles(path.join(outside, 'app'), { '.gitignore': 'node_modules\ndist\n', ...config(), ...files });
    const env = { ...process.env, HASHIF_CACHE_DIR: path.join(outside, 'cache'), ...more };
    const at = (name) => path.join(root, name);
    const git = (...words) =>
      execFileSync('git', ['-c', 'user.name=t', '-c', 'user.email=t@example.com', ...words], {
        cwd: root,
        encoding: 'utf8',
        stdio: 'pipe',
      });
    const commit = () => [git('add', '-A'), git('commit', '-qm', 'A change')];
    if (isRepository) {
      git('init', '-q', '-b', 'main');
      commit();
    }
    const hashif = (words, { cwd = '.', ...options } = {}) =>
      spawnSync(process.execPath, [BIN, ...words], {
        cwd: at(cwd),
        encoding: 'utf8',
        ...options,
        env: { ...env, ...options.env },
      });
    const wordsOf = (flags, script) => ['run', ...flags.split(' ').filter(Boolean), '--', 'sh', '-ec', script];

    return {
      root,
      outside,
      env,
      at,
      git,
      commit,
      hashif,
      write: (changed) => writeFiles(root, changed),
      link(name, target) {
        fs.mkdirSync(path.dirname(at(name)), { recursive: true });
        fs.symlinkSync(target, at(name));
      },
      read: (name) => fs.readFileSync(at(name), 'utf8'),
      list: (name = '.') =>
        fs
          .readdirSync(at(name), { recursive: true })
          .filter((each) => !/^\.git\b(?!ignore)/.test(each))
          .sort(),
      /** Runs a shell script in the copy. */
      run: (flags, script, options) => hashif(wordsOf(flags, script), options),
      /** The same without waiting, in a process group of its own. `nodeFlags` are for hashif's own process. */
      start(flags, script, nodeFlags = []) {
        const child = spawn(process.execPath, [...nodeFlags, BIN, ...wordsOf(flags, script)], {
          cwd: root,
          env,
          detached: true,
        });
        children.push(child);
        const started = { child, printed: '' };
        for (const stream of [child.stdout, child.stderr]) stream.on('data', (data) => (started.printed += data));
        started.ended = new Promise((resolve) => child.on('exit', (code, signal) => resolve(signal ?? code)));
        return started;
      },
    };
  };
}

/** The copy that a run has named on stderr. */
export const copyIn = (stderr) => /^hashif: Running .* in (.*)$/m.exec(stderr)[1];
