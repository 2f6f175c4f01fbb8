const { createRequire } = require('node:module');
const path = require('node:path');
const { TestEnvironment } = require('jest-environment-node');

// Node reads these certificates at each start, which can double its time. The tests start it often, and use no network.
delete process.env.NODE_EXTRA_CA_CERTS;

/** Gives the tests Node's own `require`, since Jest's cannot load Babel 8. HASHIF_BABEL names the folder to load from. */
module.exports = class extends TestEnvironment {
  async setup() {
    await super.setup();
    const folder = path.resolve(__dirname, '../..', process.env.HASHIF_BABEL ?? '.');
    this.global.requireHost = createRequire(path.join(folder, 'package.json'));
  }
};
