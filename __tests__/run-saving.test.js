import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { writeFiles } from './support/folder';
import { runs } from './support/fuzz';
import { config, copyIn, EITHER, runnableProjects } from './support/runs';

// `hashif run` deletes only what a receipt vouches for. All else is saved beside the copies, and cleared away in its time.

const projectOf = runnableProjects(afterAll);
const BUILD = 'mkdir -p dist; node a.js >dist/main.txt; touch dist/$(node a.js).txt';
const savedIn = ({ stderr }) => /(?<=are saved in ).*/.exec(stderr)?.[0];
const homeOf = ({ stderr }) => path.join(copyIn(stderr), '../../..');

/** The texts of the files below a folder, by their paths. */
function textsIn(folder) {
  const names = fs.existsSync(folder) ? fs.readdirSync(folder, { recursive: true }) : [];
  const files = names.filter((name) => fs.lstatSync(path.join(folder, name)).isFile());
  return Object.fromEntries(files.map((name) => [name, fs.readFileSync(path.join(folder, name), 'utf8')]));
}

function age(folder, days) {
  const then = new Date(Date.now() - days * 24 * 60 * 60 * 1000);
  for (const name of ['.', ...fs.readdirSync(folder, { recursive: true })])
    fs.lutimesSync(path.join(folder, name), then, then);
}

describe('an old output', () => {
  test.each([
    ['ignored', 'dist\n', true],
    ['not ignored', '', false],
  ])('that is %s has its files saved and named, unless a run has delivered them', (_, rules, isRepository) => {
    const files = { '.gitignore': rules, 'a.js': EITHER, 'dist/pages/index.html': 'mine', 'dist/main.txt': 'free\n' };
    const { run, write, link, at } = projectOf(files, { isRepository });
    const first = run('--out dist', BUILD);
    expect(first.stderr).toMatch(/: dist\/pages\/index.html\. .*kept for 30 days/);
    expect(textsIn(savedIn(first))).toEqual({ 'pages/index.html': 'mine' });
    // To touch a file does not make it the user's.
    fs.utimesSync(at('dist/main.txt'), 1000, 1000);
    expect(savedIn(run('--out dist --build pro', BUILD))).toBeUndefined();

    write({ 'dist/main.txt': 'PRO\n', 'dist/pages/index.html': 'again' });
    link('dist/latest', 'main.txt');
    const third = savedIn(run('--out dist', BUILD));
    expect(textsIn(third)).toEqual({ 'main.txt': 'PRO\n', 'pages/index.html': 'again' });
    expect(fs.readlinkSync(path.join(third, 'latest'))).toBe('main.txt');
    expect(textsIn(savedIn(first))).toEqual({ 'pages/index.html': 'mine' });
  });

  test('may be one file, or have a cache, which is not saved', () => {
    const { run } = projectOf({ '.gitignore': '.next\none.js', '.next/cache/a': '', '.next/b': 'b', 'one.js': 'mine' });
    expect(textsIn(savedIn(run('--out .next', 'mkdir .next; touch .next/c')))).toEqual({ b: 'b' });
    expect(fs.readFileSync(savedIn(run('--out one.js', 'echo 1 >one.js')), 'utf8')).toBe('mine');
    expect(savedIn(run('--out one.js', 'echo 2 >one.js'))).toBeUndefined();
  });

  test('stays if a file of it cannot be saved', () => {
    const { run, at } = projectOf({ 'a.js': EITHER, 'dist/a': '' });
    const odd = Buffer.concat([Buffer.from(at('dist/caf')), Buffer.from([0xe9])]);
    fs.writeFileSync(odd, 'mine');
    expect(run('--out dist', BUILD)).toMatchObject({ status: 1, stderr: expect.stringContaining('is not UTF-8') });
    expect(fs.readFileSync(odd, 'utf8')).toBe('mine');
  });

  test('that a killed run has moved aside is saved by the next', () => {
    const { run, write, list } = projectOf({ 'dist/new': '' });
    write({ '.hashif-0123456789ab.swap/old/dist/note': 'mine' });
    expect(textsIn(savedIn(run('--out dist', 'false')))).toEqual({ note: 'mine' });
    expect(list().join()).not.toContain('swap');
  });
});

test('the receipt has the build, and the digests of what went in and what came out', () => {
  const { run, root, list } = projectOf({ 'a.js': EITHER });
  const receiptOf = (flags) => JSON.parse(Object.values(textsIn(path.join(homeOf(run(flags, BUILD)), '.receipts')))[0]);
  const digest = (text) => createHash('sha256').update(text).digest('base64url');
  receiptOf('--out dist');
  expect(receiptOf('--out dist --build pro')).toMatchObject({
    path: path.join(root, 'dist'),
    build: 'pro',
    options: { trueSymbols: ['PRO'] },
    sources: { [path.join(root, 'a.js')]: [digest(EITHER), expect.any(String)] },
    files: { 'main.txt': [digest('pro\n'), expect.any(String)] },
  });
  expect(list('dist')).toEqual(['main.txt', 'pro.txt']);
});

describe('beside the copies', () => {
  /** A project with a copy, files that this release has saved, and files that release e9ac67b has. */
  function usedProject() {
    const project = projectOf({ 'a.js': EITHER, 'dist/note': 'mine' });
    const result = project.run('--out dist', BUILD);
    const home = writeFiles(homeOf(result), { '.replaced/dist/page.html': 'older' });
    const neighbour = projectOf({}, { env: { HASHIF_CACHE_DIR: project.env.HASHIF_CACHE_DIR } });
    const whatStays = () => {
      neighbour.run('', 'true');
      return [copyIn(result.stderr), savedIn(result), path.join(home, '.replaced/dist/page.html')].map(fs.existsSync);
    };
    return { ...project, home, whatStays };
  }

  test('copies and saved files go after 30 days, but not the receipts, nor what an older release has saved', () => {
    const { home, whatStays, run } = usedProject();
    age(home, 29);
    expect(whatStays()).toEqual([true, true, true]);
    age(home, 31);
    expect(whatStays()).toEqual([false, false, true]);
    expect(savedIn(run('--out dist --build pro', BUILD))).toBeUndefined();
  });

  test('the copy of a project that is gone goes at once, unless it is in use, and its saved files stay', () => {
    const { home, root, whatStays } = usedProject();
    fs.rmSync(root, { recursive: true });
    const claim = path.join(writeFiles(home, { 'free/claims/1@elsewhere': '' }), 'free/claims/1@elsewhere');
    expect(whatStays()).toEqual([true, true, true]);
    fs.rmSync(claim);
    expect(whatStays()).toEqual([false, true, true]);
    expect(fs.readdirSync(home)).toEqual(['.replaced', '.saved']);
  });

  test('a claim from another machine expires', () => {
    const { run } = projectOf({});
    const first = run('', 'true');
    const claims = writeFiles(path.join(homeOf(first), 'free/claims'), { '1@elsewhere': '' });
    expect(copyIn(run('', 'true').stderr)).not.toBe(copyIn(first.stderr));
    age(claims, 0.1);
    expect(copyIn(run('', 'true').stderr)).toBe(copyIn(first.stderr));
  });
});

test('whatever is edited, run and killed, the user loses no byte, and an output is that of a fresh build', () => {
  // Like a careless tool, it writes over what is there and deletes nothing.
  const script = 'mkdir -p dist/js; for each in src/*; do node $each >dist/js/$(basename $each); done';
  const NODE_OPTIONS = `--require ${path.resolve('__tests__/support/faults.js')}`;
  const build = fc.constantFrom('free', 'pro');
  const source = fc.constantFrom('a.js', 'b.js', 'cache.js');
  const step = fc.oneof(
    fc.record({ edit: source }),
    fc.record({ drop: source }),
    { weight: 2, arbitrary: fc.record({ handMade: fc.constantFrom('note', 'js/main.js', 'js/a.js', 'deep/er/note') }) },
    { weight: 2, arbitrary: fc.record({ build }) },
    {
      weight: 3,
      arbitrary: fc.record({
        build,
        fault: fc.constantFrom('kill', 'kill', 'full'),
        moment: fc.integer({ min: 1, max: 60 }),
      }),
    },
  );
  const seen = { saved: 0, faults: 0, deliveries: 0 };

  const holds = (steps) => {
    const { run, write, at, root, env } = projectOf(
      { ...config({ outputs: ['dist'] }), 'src/main.js': EITHER },
      { isRepository: false },
    );
    /** What each source prints after the name of its build. */
    const sources = new Map([['main.js', '']]);
    /** The texts that the user has written into the output, and has not written over. */
    const own = new Set();
    steps.forEach(({ edit, drop, handMade, build, fault, moment }, number) => {
      if (edit) {
        write({ [`src/${edit}`]: `${EITHER}console.log(${number});` });
        sources.set(edit, `${number}\n`);
      } else if (drop) {
        fs.rmSync(at(`src/${drop}`), { force: true });
        sources.delete(drop);
      } else if (handMade) {
        own.delete(textsIn(at('dist'))[handMade]);
        write({ [`dist/${handMade}`]: `by hand ${number}` });
        own.add(`by hand ${number}`);
      } else {
        const result = run(`--build ${build}`, script, {
          env: fault && { NODE_OPTIONS, FAULT: fault, FAULT_AT: moment },
        });
        if (savedIn(result)) seen.saved++;
        if (result.stderr.includes('FAULT')) seen.faults++;
        else {
          seen.deliveries++;
          const fresh = Array.from(sources, ([name, rest]) => [`js/${name}`, `${build}\n${rest}`]);
          expect([result.status, textsIn(at('dist'))]).toEqual([0, Object.fromEntries(fresh)]);
        }
      }
      const saved = Object.entries(textsIn(env.HASHIF_CACHE_DIR)).filter(([name]) => name.includes('/.saved/'));
      const kept = new Set([...Object.values(textsIn(root)), ...saved.map(([, text]) => text)]);
      expect([...own].filter((text) => !kept.has(text))).toEqual([]);
    });
  };
  fc.assert(fc.property(fc.array(step, { minLength: 16, maxLength: 16 }), holds), { ...runs(3), endOnFailure: true });
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(2);
}, 600_000);
