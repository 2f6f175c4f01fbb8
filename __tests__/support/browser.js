const fs = require('node:fs');
const path = require('node:path');

/** Opens a page in the Chromium on the PATH, for the length of a test. */
async function openPage(chromium, t, url) {
  const executablePath =
    process.env.CHROMIUM ??
    process.env.PATH.split(path.delimiter)
      .map((folder) => path.join(folder, 'chromium'))
      .find(fs.existsSync);
  if (!executablePath) throw new Error('These tests need `chromium` on the PATH, or its path in CHROMIUM.');
  const browser = await chromium.launch({
    executablePath,
    args: ['--disable-background-networking', '--disable-component-update'],
  });
  t.after(() => browser.close());
  const page = await browser.newPage();
  const logs = [];
  page.on('console', (message) => logs.push(message.text()));
  page.on('pageerror', (error) => t.diagnostic(`The page threw: ${error.message}`));
  await page.goto(url);
  return { page, logs };
}

module.exports = { openPage };
