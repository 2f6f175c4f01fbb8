module.exports = require('../support/bundlers').bundlersOf(require('./support'), (name) => import(name));
