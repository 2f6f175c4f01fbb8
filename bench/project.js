const { execFileSync, spawnSync } = require('node:child_process');
const path = require('node:path');
const babel = require('@babel/core');
const { parse: ifdefLoader } = require('ifdef-loader/preprocessor');
const hashif = require('..');
const { preprocess } = require('../dist/api');
const { bin } = require('../package.json');
const { casesOf, deleted } = require('./corpus');
const { race, report } = require('./measure');

const [folder, only] = process.argv.slice(2);
const configurations = casesOf(folder);
/** The folder of another checkout, built, to compare with. */
const other = process.env.AGAINST && path.resolve(process.env.AGAINST);
const onDiagnostic = () => {};
/** Without what does not change a program: line comments, white space and trailing commas. */
const squeezed = (code) =>
  code
    .replace(/^\s*\/\/.*/gm, '')
    .replace(/\s/g, '')
    .replace(/,(?=[)\]}])/g, '');

/** The cases in which all contestants give one result. Only those are timed. */
function agreed(title, cases, contestants, normalised) {
  const good = cases.filter((each) => {
    const results = Object.values(contestants).map((run) => {
      try {
        return normalised(run(each));
      } catch {
        return undefined;
      }
    });
    const [expected] = results;
    const isOursWrong = expected !== undefined && results.at(-1) !== undefined && results.at(-1) !== expected;
    if (isOursWrong)
      throw new Error(`hashif gives another result for ${each.filename} with ${JSON.stringify(each.symbols)}`);
    return expected !== undefined && results.every((result) => result === expected);
  });
  return [`${title}: ${good.length} of ${cases.length} builds of a file, the rest refused by some tool`, good];
}

/** `filesOf` picks the files of a configuration. At least 1,200 builds are timed. */
function inBabel(what, filesOf) {
  const presets = [['@babel/preset-react', { runtime: 'automatic' }], '@babel/preset-typescript'];
  const shared = { presets, configFile: false, babelrc: false, sourceMaps: true };
  const idle = [() => ({ visitor: {} })];
  const cases = configurations.flatMap((configuration) => {
    const { symbols } = configuration;
    const options = { symbols, onDiagnostic, config: false };
    const lists = { ours: [[hashif, options]], others: other && [[require(other), options]] };
    return filesOf(configuration).map((file) => ({ ...file, ...lists, symbols, byHand: deleted(file.text, symbols) }));
  });
  const build = (text, filename, plugins) => babel.transformSync(text, { ...shared, filename, plugins }).code;
  const contestants = {
    'deleted by hand': ({ byHand, filename }) => build(byHand, filename),
    'the same, with a plugin that is idle': ({ byHand, filename }) => build(byHand, filename, idle),
    ...(other && { 'the other checkout': ({ text, filename, others }) => build(text, filename, others) }),
    hashif: ({ text, filename, ours }) => build(text, filename, ours),
  };
  const [title, good] = agreed(`Babel ${babel.version}, ${what}`, cases, contestants, squeezed);
  const each = Object.entries(contestants).map(([name, run]) => [name, (round) => run(good[round % good.length])]);
  report(title, race(Object.fromEntries(each), good.length * Math.ceil(1200 / good.length)));
}

function asText() {
  const cases = configurations.flatMap(({ symbols, files }) =>
    files.map((file) => ({ ...file, symbols, isTriple: /\/\/\/ ?#if/.test(file.text) })),
  );
  const contestants = {
    'ifdef-loader': ({ text, symbols, isTriple }) => ifdefLoader(text, symbols, false, isTriple),
    hashif: ({ text, symbols, filename }) => preprocess(text, { filename, symbols, onDiagnostic }).code,
  };
  const byHand = ({ text, symbols }) => deleted(text, symbols);
  const [title, good] = agreed('preprocess()', cases, { byHand, ...contestants }, squeezed);
  // Each result is read, so that no tool is spared the cost of a string that is joined only when it is used.
  const all = Object.entries(contestants).map(([name, run]) => [
    name,
    () => good.forEach((each) => run(each).charCodeAt(0)),
  ]);
  report(title, race(Object.fromEntries(all), 60));
}

function check() {
  const checkWith = (checkout) => () => {
    const { status, stdout } = spawnSync(process.execPath, [path.join(checkout, bin.hashif), 'check', '.'], {
      cwd: folder,
      encoding: 'utf8',
    });
    if (status !== 0 && status !== 1) throw new Error(`The check of ${checkout} has failed.`);
    summaries.add(stdout.trim().split('\n').at(-1));
  };
  const summaries = new Set();
  const ours = checkWith(path.resolve(__dirname, '..'));
  const results = race({ ...(other && { 'the other checkout': checkWith(other) }), hashif: ours }, 5);
  report(`hashif check: ${[...summaries].join(' ')}`, results);
}

const PARTS = {
  wholeProject: () => inBabel('all scripts', ({ all }) => all),
  withDirectives: () => inBabel('the scripts with directives', ({ files }) => files),
  asText,
  check,
};
if (only) {
  PARTS[only]();
} else {
  console.log(
    `\n${folder}: ${configurations[0].files.length} scripts with directives, in ${configurations.length} configurations`,
  );
  // Each in a process of its own, so that none warms the engine up for the next.
  for (const part of Object.keys(PARTS))
    execFileSync(process.execPath, [__filename, folder, part], { stdio: 'inherit' });
}
