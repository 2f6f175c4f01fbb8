// Two ESLint rules for the shape of `src`. The usual ones pass over `import type`, or over the `require` and `import()`
// by which we load code on demand. These ask TypeScript for a file's imports, and so see every kind.
const fs = require('node:fs');
const path = require('node:path');
const ts = require('typescript');

/** Each import of a text: the name that it asks for, where that stands and, if it is one of our files, the file. */
function importsOf(filename, text) {
  return ts.preProcessFile(text, true, true).importedFiles.map(({ fileName: name, pos: offset }) => {
    const stem = path.resolve(path.dirname(filename), name.replace(/\.js$/, ''));
    const candidates = name.startsWith('.') ? [`${stem}.ts`, path.join(stem, 'index.ts')] : [];
    return { name, offset, file: candidates.find((candidate) => fs.existsSync(candidate)) };
  });
}

/** A rule from a function that says what is wrong with one import, if anything is. */
function ruleFor(faultOf) {
  return {
    meta: { type: 'problem', schema: false },
    create: (context) => ({
      Program() {
        const { filename, sourceCode, options } = context;
        for (const imported of importsOf(filename, sourceCode.text)) {
          const message = faultOf(filename, imported, ...options);
          if (message) context.report({ loc: sourceCode.getLocFromIndex(imported.offset), message });
        }
      },
    }),
  };
}

/**
 * `layers` maps a folder to the rows of what is in it. Where the paths of two files part, the imported one must stand
 * in a higher row than the importing one. So neighbours in one row know nothing of each other.
 */
function wrongDirection(filename, { name, file }, { layers, readsNoFiles }) {
  const partsOf = (each) => path.relative(path.join(__dirname, '..'), each).split(path.sep);
  const from = partsOf(filename);
  if (/^(?:node:)?fs(?:\/|$)/.test(name) && from.join('/').startsWith(`${readsNoFiles}/`))
    return `${readsNoFiles} reads no files. Take the text as an argument.`;
  if (!file) return undefined;

  const to = partsOf(file);
  const depth = from.findIndex((part, index) => part !== to[index]);
  const rows = layers[from.slice(0, depth).join('/')];
  if (!rows) return undefined;
  const rowOf = (part) => rows.findIndex((row) => row.includes(part));
  const [importer, imported] = [from[depth], to[depth]];
  const unplaced = [importer, imported].find((part) => rowOf(part) < 0);
  if (unplaced) return `\`${unplaced}\` has no place in the layers yet. Give it one in eslint.config.js.`;
  if (rowOf(imported) < rowOf(importer)) return undefined;
  return `\`${importer}\` may not import from \`${imported}\`. Move what both need into a layer that both may import.`;
}

const importedFiles = new Map();

/** The files that a file on disk imports. An editor keeps ESLint running, so a changed file is read again. */
function filesImportedBy(filename) {
  const key = `${filename} ${fs.statSync(filename).mtimeMs}`;
  if (!importedFiles.has(key)) {
    const files = importsOf(filename, fs.readFileSync(filename, 'utf8')).flatMap(({ file }) => file ?? []);
    importedFiles.set(key, files);
  }
  return importedFiles.get(key);
}

/** Searches breadth first for a way from the imported file back to the importing one. */
function circle(filename, { file }) {
  const ways = new Map(file ? [[file, [filename, file]]] : []);
  for (const [last, way] of ways) {
    if (last === filename) return `This import closes a circle: ${way.map((each) => path.basename(each)).join(' → ')}.`;
    for (const next of filesImportedBy(last)) if (!ways.has(next)) ways.set(next, [...way, next]);
  }
  return undefined;
}

module.exports = { rules: { direction: ruleFor(wrongDirection), 'no-circle': ruleFor(circle) } };
