// Follows the guide in Expo's own template, and tries in that project what the guide only tells of. The tests build on each
// other, since the project takes minutes to set up. Metro's cache stays warm throughout.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { before, test } = require('node:test');
const { writeFiles } = require('../support/folder');
const { env, follow, pageAt, shell } = require('./follow');
const { contentOf, eventually, freePort, lines, start } = require('./support');

const [EDITIONS, PLATFORMS] = pageAt('docs/guides/expo.md').split(/^## 5\. .*/m);
const PAID = ['Quarterly figures for the whole team', 'Open the quarterly reports'];
let root;

function succeed(command) {
  const { status, stdout, stderr } = shell(root, command);
  assert.equal(status, 0, stdout + stderr);
  return stdout + stderr;
}

/** Those of some texts that an export for Android has, made by the plugin alone. */
function exported(build, texts) {
  const printed = succeed(`HASHIF_BUILD=${build} npx expo export --platform android`);
  assert.deepEqual(printed.match(/^.*hashif: .*/gm), [`hashif: This is the build \`${build}\`.`]);
  const content = contentOf(path.join(root, 'dist'));
  return texts.filter((text) => content.includes(text));
}

// If this fails, no test runs.
before(() => {
  root = follow(EDITIONS);
});

test('the plugin exports `pro` and then `free`, each without what is under `#debug`', () => {
  const texts = [...PAID, 'The plan allows'];
  assert.deepEqual([exported('pro', texts), exported('free', texts)], [PAID, []]);
});

test('the guide works for platforms', () => {
  follow(PLATFORMS, root);
});

test('a run for one platform stops where it is made to bundle another', () => {
  const { status, stdout, stderr } = shell(root, 'npx hashif run --build free-android -- npx expo export -p ios');
  assert.notEqual(status, 0);
  assert.match(stdout + stderr, /`free-ios` is asked for.*for the build `free-android`.*hashif run --build free-ios/);
});

test('one dev server gives each platform its own branch', async (t) => {
  const port = await freePort();
  const printed = start(t, root, ['npx', 'expo', 'start', '--port', port], { ...env, HASHIF_BUILD: 'pro-ios' });
  await eventually(() => assert.match(printed(), /Waiting on/));
  const textsFor = async (platform) => {
    const response = await fetch(`http://127.0.0.1:${port}/src/plan.bundle?platform=${platform}&dev=true`);
    return (await response.text()).match(/Pay \w+ \w+|limit = \d+;/g);
  };
  assert.deepEqual(await textsFor('ios'), ['limit = 1000;', 'Pay in the']);
  assert.deepEqual(await textsFor('android'), ['limit = 1000;', 'Pay on our']);
});

test("the wrapper works beside NativeWind's, in either order", () => {
  succeed('npm install nativewind@4 tailwindcss@3');
  const inFile = (name) => fs.readFileSync(path.join(root, name), 'utf8');
  writeFiles(root, {
    'tailwind.config.js': "module.exports = { content: ['./src/**/*.tsx'], presets: [require('nativewind/preset')] };",
    'wind.css': '@tailwind utilities;\n.windswept-panel { opacity: 0.5 }\n',
    'src/app/_layout.tsx': `import '../../wind.css';\n${inFile('src/app/_layout.tsx')}`,
  });
  const [wind, ours] = [
    (inner) => `withNativeWind(${inner}, { input: './wind.css' })`,
    (inner) => `withHashif(${inner})`,
  ];
  for (const [outer, inner] of [
    [wind, ours],
    [ours, wind],
  ]) {
    writeFiles(root, {
      'metro.config.js': lines(
        "const { withNativeWind } = require('nativewind/metro');",
        "const withHashif = require('babel-plugin-hashif/metro');",
        `module.exports = ${outer(inner("require('expo/metro-config').getDefaultConfig(__dirname)"))};`,
      ),
    });
    const texts = [...PAID, 'windswept-panel'];
    assert.deepEqual([exported('pro-android', texts), exported('free-android', texts)], [texts, ['windswept-panel']]);
  }
});
