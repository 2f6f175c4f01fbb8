const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { eventually, freePort, lines, projectsIn, ROOT } = require('../support/projects');

const { folderOf, openPage, run, start } = projectsIn(__dirname);

const FILES = {
  'hashif.config.js': lines(
    "require('node:fs').writeFileSync(`${__dirname}/ran`, '');",
    "module.exports = { build: 'free', builds: { free: { symbols: { PRO: false } }, pro: { symbols: { PRO: true } } } };",
  ),
  'tsconfig.json': '{ "compilerOptions": { "strict": true, "types": [], "module": "preserve" } }',
  'plan.ts': lines(
    ...[
      '// #if PRO',
      'const limit = 1000;',
      "const charts = ['bar', 'line'];",
      '// #else',
      'const limit = 10;',
      '// #endif',
      '',
    ],
    'export const plan = { limit, charts };',
  ),
  'style.css': lines('/* #if PRO */', '.gold { color: gold }', '/* #endif */', '.plain { color: grey }'),
  'Page.vue': lines('<template>', '  <!-- #if PRO -->', '  <Chart />', '  <!-- #endif -->', '</template>'),
};

const SETTINGS = {
  'telemetry.telemetryLevel': 'off',
  'extensions.autoCheckUpdates': false,
  'typescript.disableAutomaticTypeAcquisition': true,
  'workbench.startupEditor': 'none',
  'security.workspace.trust.startupPrompt': 'never',
  'security.workspace.trust.banner': 'never',
  'editor.minimap.enabled': false,
  'git.enabled': false,
  'window.commandCenter': false,
  'window.title': 'hashif',
  'editor.fontSize': 16,
  'breadcrumbs.enabled': false,
};

async function openEditor(t, flags) {
  const root = folderOf(FILES);
  const home = folderOf({ 'User/settings.json': JSON.stringify(SETTINGS) });
  const server = [
    'code-server',
    '--user-data-dir',
    home,
    '--extensions-dir',
    `${home}/extensions`,
    '--config',
    `${home}/config.yaml`,
  ];
  const env = { EXTENSIONS_GALLERY: '{}', XDG_DATA_HOME: home };
  run(root, [...server, '--install-extension', path.join(ROOT, 'editors/vscode/hashif.vsix')], env);
  const address = `127.0.0.1:${await freePort()}`;
  const quiet = ['--disable-telemetry', '--disable-update-check', '--disable-getting-started-override'];
  const output = start(t, root, [...server, ...quiet, '--auth', 'none', '--bind-addr', address, ...flags], env);
  await eventually(() => assert.match(output(), /listening/));
  const { page } = await openPage(t, `http://${address}/?folder=${root}`);
  await page.setViewportSize({ width: 760, height: 330 });

  const choose = async (text) => {
    await page.locator('.quick-input-list .monaco-list-row', { hasText: text }).first().click();
  };
  return {
    root,
    page,
    choose,
    open: (name) => page.locator('.explorer-item', { hasText: name }).dblclick(),
    async command(title) {
      await page.keyboard.press('F1');
      await page.keyboard.type(title);
      await choose(title);
    },
    status: page.locator('.statusbar-item', { hasText: 'hashif' }),
    errors: () => page.locator('.squiggly-error').count(),
    greyed: () =>
      page.locator('.view-line span span').evaluateAll((spans) =>
        spans
          .filter((span) => globalThis.getComputedStyle(span).opacity === '0.4')
          .map((span) => span.textContent.replace(/\s/g, ''))
          .join(''),
      ),
  };
}

test('the extension shows one build, switches it, and greys and folds every kind of file', async (t) => {
  const { page, open, choose, command, status, errors, greyed } = await openEditor(t, ['--disable-workspace-trust']);
  await open('style.css');
  await eventually(async () => assert.equal(await greyed(), '.gold{color:gold}'));
  await command('hashif: Fold Dead Branches');
  await eventually(async () => assert.doesNotMatch(await page.locator('.view-lines').innerText(), /gold/), 10);
  await open('Page.vue');
  await eventually(async () => assert.equal(await greyed(), '<Chart/>'));

  await open('plan.ts');
  assert.match(await status.innerText(), /hashif: free/);
  // Without the plugin there would be two errors, both on `limit`.
  await eventually(async () => assert.equal(await errors(), 1));
  assert.equal(await greyed(), "constlimit=1000;constcharts=['bar','line'];");
  if (process.env.SCREENSHOT) {
    await command('View: Close Other Editors in Group');
    await command('View: Toggle Primary Side Bar Visibility');
    await page.waitForTimeout(2000);
    await page.screenshot({ path: path.join(ROOT, 'docs/editor.png') });
  }

  await status.click();
  await choose('pro');
  await eventually(async () => assert.deepEqual([await errors(), await greyed()], [0, 'constlimit=10;']));
  assert.match(await status.innerText(), /hashif: pro/);
});

test('it runs no configuration module in an untrusted workspace', async (t) => {
  const { root, page, open, status } = await openEditor(t, []);
  await open('plan.ts');
  await eventually(async () =>
    assert.match(await status.getAttribute('aria-label'), /not run in an untrusted workspace/),
  );
  await page.waitForTimeout(5000);
  assert.equal(fs.existsSync(path.join(root, 'ran')), false);
});
