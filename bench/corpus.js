// A real project's scripts, in each of its configurations.
const fs = require('node:fs');
const path = require('node:path');
const { openWorkspace } = require('../dist/project/config/editor-builds');

const DIRECTIVE = /^\s*\/\/\/? ?#(if|elif|else|endif)\b(.*)/;
const MOST_SYMBOLS = 3;

function filesIn(folder) {
  return fs
    .readdirSync(folder, { recursive: true })
    .filter((name) => /\.[jt]sx?$/.test(name) && !/node_modules|\.d\.ts$/.test(name))
    .map((name) => path.resolve(folder, name))
    .filter((filename) => fs.statSync(filename).isFile())
    .map((filename) => ({ filename, text: fs.readFileSync(filename, 'utf8') }));
}

/** The builds of its hashif.config or, without one, every setting of the symbols that it uses most. */
function configurationsOf(folder, files) {
  const { builds, names } = openWorkspace(path.resolve(folder), { isTrusted: true });
  if (names.length > 0) return builds.map(({ project }) => project.settings.symbols);
  const counts = new Map();
  for (const line of files.flatMap(({ text }) => text.split('\n'))) {
    const [, word, condition] = DIRECTIVE.exec(line) ?? [];
    if (word === 'if' || word === 'elif')
      for (const [name] of condition.matchAll(/(?<![\w'".])[A-Z_]\w*/g)) counts.set(name, (counts.get(name) ?? 0) + 1);
  }
  const symbols = [...counts.keys()].sort((a, b) => counts.get(b) - counts.get(a));
  const varied = symbols.filter((name, index) => index < MOST_SYMBOLS && counts.get(name) > 2);
  return Array.from({ length: 2 ** varied.length }, (_, bits) =>
    Object.fromEntries(symbols.map((name, index) => [name, index < varied.length && Boolean(bits & (1 << index))])),
  );
}

/** The text as deleting the losing lines by hand would leave it. It owes nothing to hashif, so it can check it. */
function deleted(text, symbols) {
  const holds = (condition) => new Function(...Object.keys(symbols), `return ${condition}`)(...Object.values(symbols));
  const blocks = [];
  const lines = text.split('\n').filter((line) => {
    const [, word, condition] = DIRECTIVE.exec(line) ?? [];
    if (word === 'if') blocks.push({});
    const block = blocks.at(-1);
    if (word === 'endif') blocks.pop();
    if (word && word !== 'endif') {
      block.wins = !block.hasWon && (word === 'else' || Boolean(holds(condition)));
      block.hasWon ||= block.wins;
    }
    return !word && blocks.every(({ wins }) => wins);
  });
  // Through a Buffer, so that the text is flat in memory like one read from a file.
  return Buffer.from(lines.join('\n')).toString();
}

/** Each configuration, with the files that have directives and with all. */
function casesOf(folder) {
  const all = filesIn(folder);
  const files = all.filter(({ text }) => new RegExp(DIRECTIVE, 'm').test(text));
  if (files.length === 0) throw new Error(`${folder} has no script with \`// #if\` or \`/// #if\`.`);
  return configurationsOf(folder, files).map((symbols) => ({ symbols, files, all }));
}

module.exports = { casesOf, deleted };
