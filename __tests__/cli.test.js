import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { bin, version } from '../package.json';
import { lines } from './support/babel';
import { hashif } from './support/command';
import { folders } from './support/folder';

const folderOf = folders(afterAll);
const SOURCE = lines('// #if A', 'a();', '// #else', 'b();', '// #endif', '');
const STRAY = lines(
  'bad.js:1:1: error: `#else` has no open `#if`. Add one above, or remove this.',
  '> 1 | // #else',
  '    | ^',
  '',
  '',
);

const done = (stdout = '') => ({ status: 0, stdout, stderr: '' });
const read = (folder, name, encoding = 'utf8') => fs.readFileSync(path.join(folder, name), encoding);

test('a file or stdin goes to stdout', () => {
  const cwd = folderOf({ 'a.js': SOURCE });
  expect(hashif(cwd, 'a.js -D A')).toEqual(done('a();\n'));
  expect(hashif(cwd, '-m A=0 --output blank', SOURCE)).toEqual(done('\n\n\nb();\n\n'));
  expect(hashif(cwd, '--filename a.yaml -D N=1 -D S=1.2.3 -D Q="1"', 'x: # #echo [N, S, Q]')).toEqual(
    done('x: [1,"1.2.3","1"]'),
  );
});

test('--help and --version', () => {
  expect(hashif('.', '--help')).toEqual(done(expect.stringContaining('Examples\n  hashif src/app.js')));
  expect(hashif('.', '--version')).toEqual(done(`${version}\n`));
});

test.each([
  ['options.json', '\uFEFF{ "symbols": { "A": true } }'],
  ['options.jsonc', '{ // on\n "symbols": { "A": true, }, }'],
  ['options.mjs', 'export default { symbols: { A: true } };'],
  ['options.cjs', 'module.exports = { symbols: { A: true } };'],
])('--config reads %s, and -D wins', (name, content) => {
  const cwd = folderOf({ [name]: content });
  expect(hashif(cwd, `--config ${name}`, SOURCE)).toEqual(done('a();\n'));
  expect(hashif(cwd, `--config ${name} -D A=false`, SOURCE)).toEqual(done('b();\n'));
});

test.each([
  ['--inplace', 'There is no option `--inplace`. Did you mean `--in-place`?'],
  ['a.js -o', '`-o` needs a value.'],
  ['nope.js', 'There is no file or folder nope.js.'],
  ['.', 'Several files need `--out-dir` or `--in-place`.'],
  ['a.js --in-place -o b.js', 'Choose one of `-o`, `--out-dir` and `--in-place`.'],
  ['a.js -o a.js', 'The result would overwrite the source a.js. Use `--in-place` for that.'],
  ['a.js b/a.js --out-dir out', 'a.js and b/a.js would both be written to out/a.js. Name the folder that holds both.'],
  ['a.js --output nope', 'The hashif option `output` must be "strip", "blank" or "toggle".'],
  ['a.js --out-dir b/a.js', '`--out-dir` needs a folder, but b/a.js is a file. For one file, use `-o`.'],
  ['check --in-place', '`--in-place` does not go with `hashif check`.'],
])('hashif %s is a wrong call', (words, message) => {
  expect(hashif(folderOf({ 'a.js': SOURCE, 'b/a.js': '' }), words)).toEqual({
    status: 2,
    stdout: '',
    stderr: `hashif: ${message}\nRun \`hashif ${words.startsWith('check') ? 'check ' : ''}--help\` for the usage.\n`,
  });
});

test('--out-dir copies binary files, keeps modes, and writes nothing for a file with a fault', () => {
  const image = Buffer.concat([Buffer.from([0x89, 0, 0xff]), Buffer.from(`\n${SOURCE}`)]);
  const cwd = folderOf({
    'bad.js': '// #else',
    'z/bad.js': '// #else',
    'z/café.js': SOURCE,
    'a.png': image,
    'node_modules/x.js': '// #else',
  });
  fs.chmodSync(path.join(cwd, 'z/café.js'), 0o755);
  expect(hashif(cwd, '. --out-dir out')).toEqual({ status: 1, stdout: '', stderr: `${STRAY}z/${STRAY}` });
  expect(fs.readdirSync(path.join(cwd, 'out'), { recursive: true }).sort()).toEqual(['a.png', 'z', 'z/café.js']);
  expect([read(cwd, 'out/z/café.js'), read(cwd, 'out/a.png', 'hex')]).toEqual(['b();\n', image.toString('hex')]);
  expect(fs.statSync(path.join(cwd, 'out/z/café.js')).mode & 0o777).toBe(0o755);
});

test('--out-dir leaves the earlier result of a file that now has a fault', () => {
  const cwd = folderOf({ 'src/bad.js': '// #else', 'out/bad.js': 'earlier();' });
  expect(hashif(cwd, 'src --out-dir out').status).toBe(1);
  expect(read(cwd, 'out/bad.js')).toBe('earlier();');
});

test('--in-place can be undone, follows a link, and leaves an unchanged file alone', () => {
  const cwd = folderOf({ 'real.js': SOURCE });
  fs.symlinkSync('real.js', path.join(cwd, 'a.js'));
  const toggle = (flags) => [
    hashif(cwd, `a.js --in-place ${flags}`),
    read(cwd, 'real.js'),
    fs.statSync(path.join(cwd, 'real.js')).ino,
  ];
  const first = toggle('-D A');
  expect(first.slice(0, 2)).toEqual([done(), SOURCE.replace('b()', '// # b()')]);
  expect(toggle('-D A')).toEqual(first);
  expect(toggle('')[1]).toBe(SOURCE.replace('a()', '// # a()'));
  expect(toggle('-D A')[1]).toBe(first[1]);
});

describe('encodings', () => {
  const utf16 = (text) => Buffer.from(`\uFEFF${text}`, 'utf16le');
  const latin1 = (text) => Buffer.from(text, 'latin1');

  test.each([
    ['UTF-8 with a mark', (text) => Buffer.from(`\uFEFF${text}`)],
    ['UTF-16 LE', utf16],
    ['UTF-16 BE', (text) => utf16(text).swap16()],
    ['a legacy code page', latin1],
  ])('%s comes back as it was', (_, encode) => {
    const cwd = folderOf({ 'a.js': encode(`${SOURCE}"é";`) });
    expect(hashif(cwd, 'a.js -o b.js')).toEqual(done());
    expect(read(cwd, 'b.js', 'hex')).toBe(encode('b();\n"é";').toString('hex'));
  });

  test('Shift_JIS is read where its second bytes make no difference', () => {
    const cwd = folderOf({ 'a.js': latin1(`"\x95\\a";\n${SOURCE}`) });
    expect([hashif(cwd, 'a.js -o b.js'), read(cwd, 'b.js', 'latin1')]).toEqual([done(), '"\x95\\a";\nb();\n']);
  });

  test.each([
    [utf16(SOURCE).subarray(2), 'UTF-16 without a byte-order mark'],
    [latin1("// #if CITY === 'Zürich'\n// #endif"), 'legacy code page'],
    [latin1('"é /* #echo V */"'), 'legacy code page'],
    [latin1('f("\x95\\", /* #if A */ "a" /* #endif */);'), 'Shift_JIS'],
  ])('what is not certain is refused by name (%#)', (bytes, cause) => {
    expect(hashif(folderOf({ 'a.js': bytes }), 'a.js -D V=ж')).toEqual({
      status: 1,
      stdout: '',
      stderr: expect.stringContaining(cause),
    });
  });
});

test('--source-map writes a map that points back at the source', () => {
  const cwd = folderOf({ 'src/a.js': SOURCE });
  expect(hashif(cwd, 'src --out-dir out --source-map')).toEqual(done());
  expect(read(cwd, 'out/a.js')).toBe('b();\n//# sourceMappingURL=a.js.map\n');
  expect(JSON.parse(read(cwd, 'out/a.js.map'))).toMatchObject({
    sources: ['../src/a.js'],
    mappings: 'AAGA,CAAC,CAAC,CAAC;',
  });
});

test('a warning goes to stderr and fails nothing', () => {
  expect(hashif('.', '--filename a.js', '// #warning slow')).toEqual({
    status: 0,
    stdout: '',
    stderr: 'a.js:1:1: warning: slow\n> 1 | // #warning slow\n    | ^\n\n',
  });
});

test('check prints frames or JSON, and exits 1 on a finding', () => {
  const cwd = folderOf({ 'a.js': SOURCE, 'bad.js': '// #else', 'builds.json': '[{ "B": 1 }]' });
  expect(hashif(cwd, 'check a.js')).toEqual(done('No faults in 1 file.\n'));
  expect(hashif(cwd, 'check .')).toEqual({ status: 1, stdout: `${STRAY}1 fault in 3 files.\n`, stderr: '' });
  const { status, stdout } = hashif(cwd, 'check a.js --configurations builds.json --json');
  expect([status, JSON.parse(stdout)]).toMatchObject([
    1,
    [{ code: 'unknown-symbol', filename: 'a.js', loc: { line: 1, column: 0 } }],
  ]);
});

test('symbols lists the uses and the guarded lines', () => {
  const cwd = folderOf({
    'a.js': SOURCE,
    'b.css': lines('/* #if B */', 'a {}', '/* #elif A */', 'b {}', '/* #endif */'),
  });
  expect(hashif(cwd, 'symbols .')).toEqual(
    done(lines('A: 2 uses, guards 3 lines', '  a.js:1', '  b.css:3', 'B: 1 use, guards 2 lines', '  b.css:1', '')),
  );
  expect(JSON.parse(hashif(cwd, 'symbols a.js --json').stdout)).toEqual([
    { name: 'A', lines: 2, uses: [{ filename: 'a.js', line: 1 }] },
  ]);
});

test('advice is printed by check, and fails nothing', () => {
  expect(hashif('.', 'check --filename a.js -D A', 's = `\n// #if A\n// #endif\n`;')).toEqual(
    done(expect.stringMatching(/^a\.js:2:4: warning: [^]*No faults in 1 file, and 1 warning\.\n$/)),
  );
});

describe('the command loses nothing', () => {
  const isRoot = process.getuid() === 0;

  test.each(['/dev/stdout >>', '/dev/fd/3 3>>'])('-o %s log adds to the log', (redirection) => {
    const cwd = folderOf({ 'a.js': SOURCE, log: 'earlier\n' });
    spawnSync(`"${process.execPath}" "${path.resolve(bin.hashif)}" a.js -o ${redirection} log`, { cwd, shell: true });
    expect(read(cwd, 'log')).toBe('earlier\nb();\n');
  });

  (isRoot ? test : test.skip)('--in-place keeps the owner', () => {
    const file = path.join(folderOf({ 'a.js': SOURCE }), 'a.js');
    fs.chownSync(file, 1234, 5678);
    expect(hashif('.', `${file} --in-place`)).toEqual(done());
    expect(fs.statSync(file)).toMatchObject({ uid: 1234, gid: 5678, size: SOURCE.length + 5 });
  });

  test("a file's own source map is carried on, not copied over the new one", () => {
    const earlier = { version: 3, sources: ['a.ts'], sourcesContent: ['typed'], names: [], mappings: ';;;AASA' };
    const cwd = folderOf({
      'src/a.js': `${SOURCE}//# sourceMappingURL=a.js.map\n`,
      'src/a.js.map': JSON.stringify(earlier),
    });
    expect(hashif(cwd, 'src --out-dir out --source-map')).toEqual(done());
    expect(read(cwd, 'out/a.js')).toBe('b();\n//# sourceMappingURL=a.js.map\n');
    expect(JSON.parse(read(cwd, 'out/a.js.map'))).toMatchObject({
      sources: ['../src/a.ts'],
      sourcesContent: ['typed'],
      mappings: expect.stringMatching(/^AASA,/),
    });
  });

  test('what cannot be read is reported, and the other files go ahead', () => {
    const cwd = folderOf({ 'src/a.js': SOURCE });
    fs.writeFileSync(Buffer.concat([Buffer.from(`${cwd}/src/`), Buffer.from([0xe9])]), SOURCE);
    fs.symlinkSync('loop', path.join(cwd, 'src/loop'));
    expect(hashif(cwd, 'src --out-dir out')).toEqual({
      status: 1,
      stdout: '',
      stderr: lines(
        'src/loop: error: src/loop is a link that leads back to itself. Mend or remove it.',
        'src/\uFFFD: error: Its name is not UTF-8. Rename it.',
        '',
      ),
    });
    expect(fs.readdirSync(path.join(cwd, 'out'))).toEqual(['a.js']);
    expect(hashif(cwd, 'src/loop')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('leads back to itself'),
    });
  });

  test('the temporary file of a killed run is swept up, and that of a running one is not', () => {
    const [dead, running] = [spawnSync('true').pid, process.pid].map((pid) => `.hashif-${pid}-0123456789ab.tmp`);
    const cwd = folderOf({ 'a.js': SOURCE, [dead]: '// #else', [running]: '// #else' });
    expect([hashif(cwd, '. --in-place'), fs.readdirSync(cwd).sort()]).toEqual([done(), [running, 'a.js']]);
  });

  test('a fault in a configuration has its line', () => {
    expect(hashif(folderOf({ 'a.json': '{\n symbols: {} }' }), '--config a.json', '')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/a\.json: This is not JSON: .*\(2:1\)/),
    });
  });
});
