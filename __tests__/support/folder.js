const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

/** Writes files into a folder, and makes the folders that they need. */
function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), content);
  }
  return folder;
}

/** Returns a function that makes a folder of files. `afterAll` is the test runner's, and removes them again. */
function folders(afterAll, parent = os.tmpdir()) {
  fs.mkdirSync(parent, { recursive: true });
  const base = fs.realpathSync(fs.mkdtempSync(path.join(parent, 'hashif-')));
  afterAll(() => fs.rmSync(base, { recursive: true, force: true }));
  return (files = {}) => writeFiles(fs.mkdtempSync(path.join(base, 'case-')), files);
}

module.exports = { folders, writeFiles };
