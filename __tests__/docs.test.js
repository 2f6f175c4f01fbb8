import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { bin } from '../package.json';
import { preprocess } from '../src/api';
import { CODES } from '../src/compiler/core/codes';
import { program, transform } from './support/babel';
import { folders, writeFiles } from './support/folder';

// The words after a code block's language say how it is tested:
//   example FILE OPTIONS   is the same program as the next block marked `result`
//   babelrc                its options for hashif are valid
//   run                    runs under Node without throwing
//   recipe NAME            is run in the real tool, by the recipes.test.js of __tests__/hosts or __tests__/frameworks
//   file NAME              is written to a folder, where the page's `console` blocks run and must print what they show
//   follow                 is a `console` block of a guide, which __tests__/frameworks/guides.test.js runs in a real project

const folderOf = folders(afterAll);
const env = { ...process.env, HASHIF_CACHE_DIR: folderOf() };
const pages = [
  'README.md',
  ...fs
    .readdirSync('docs', { recursive: true })
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
].map((name) => ({
  name,
  text: fs.readFileSync(name, 'utf8'),
}));

describe.each(pages)('$name', ({ name, text }) => {
  const blocks = Array.from(
    text.matchAll(/^```(\w+) ?(\w*) ?(\S*) ?(.*)\n([^]*?)^```$/gm),
    ({ index, 1: language, 2: kind, 3: file, 4: options, 5: code }) => {
      return { language, kind, file, options, code, line: text.slice(0, index).split('\n').length };
    },
  );
  const each = (kind, check) =>
    blocks
      .filter((block) => block.kind === kind)
      .forEach((block) => test(`${kind} on line ${block.line}`, () => check(block)));

  each('example', ({ file, options, code, line }) => {
    const expected = program(blocks.find((block) => block.kind === 'result' && block.line > line).code, file);
    expect(transform(code, JSON.parse(options), file).code).toBe(expected);
    expect(program(preprocess(code, { ...JSON.parse(options), filename: file }).code, file)).toBe(expected);
  });

  each('babelrc', ({ code }) => {
    const [[plugin, options]] = JSON.parse(code).plugins;
    expect([plugin, transform('a();', options).code]).toEqual(['hashif', 'a();']);
  });

  each('run', ({ code }) => {
    expect(spawnSync(process.execPath, ['-e', code], { encoding: 'utf8' })).toMatchObject({ status: 0, stderr: '' });
  });

  const sessions = blocks.filter(({ language, kind }) => language === 'console' && kind !== 'follow');
  if (sessions.length > 0) {
    test('the commands print what is shown', () => {
      const cwd = writeFiles(
        folderOf(),
        Object.fromEntries(blocks.filter(({ kind }) => kind === 'file').map(({ file, code }) => [file, code])),
      );
      for (const { code } of sessions) {
        const printed = code.match(/^\$ .*/gm).map((line) => {
          const command = line.slice(2).replace(/^hashif/, `"${process.execPath}" "${path.resolve(bin.hashif)}"`);
          return `${line}\n${spawnSync(command, { cwd, env, shell: true, encoding: 'utf8' }).stdout}`;
        });
        expect(printed.join('')).toBe(code);
      }
    });
  }

  test('its links lead somewhere', () => {
    const broken = Array.from(text.matchAll(/\]\(([^)#]*)#?([^)]*)\)/g)).filter(([, file, anchor]) => {
      if (file.endsWith('.png')) return !fs.existsSync(path.join(path.dirname(name), file));
      const target = pages.find((page) => page.name === (file ? path.posix.join(path.dirname(name), file) : name));
      const anchors = target?.text.match(/^#+ .*/gm).map((heading) =>
        heading
          .replace(/^#+ |[^\w -]/g, '')
          .replaceAll(' ', '-')
          .toLowerCase(),
      );
      return !target || (anchor && !anchors.includes(anchor));
    });
    expect(broken.map(([link]) => link)).toEqual([]);
  });
});

test('every diagnostic code has its cause and its remedy', () => {
  const rows = fs.readFileSync('docs/diagnostics.md', 'utf8').matchAll(/^\| `([\w-]+)` +\| \S.* \| \S.* \|$/gm);
  expect(Array.from(rows, ([, code]) => code).sort()).toEqual(Object.values(CODES).flat().sort());
});
