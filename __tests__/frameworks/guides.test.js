const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { follow, pageAt } = require('./follow');
const { ROOT } = require('./support');

// expo.test.js follows the guide for Expo, and tries more in its project.
const guides = fs.readdirSync(path.join(ROOT, 'docs/guides')).filter((name) => name !== 'expo.md');
for (const page of ['README.md', ...guides.map((name) => `docs/guides/${name}`)])
  test(`${page} works, command by command`, () => void follow(pageAt(page)));
