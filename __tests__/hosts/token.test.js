const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const { ROOT, run } = require('./support');

test('the token has its faucet on the development network only', () => {
  const hashif = (...words) =>
    run(path.join(ROOT, 'examples/token'), ['node', path.join(ROOT, 'dist/hosts/cli/bin.js'), 'Token.sol', ...words]);
  const abiOf = (network) => {
    const input = {
      language: 'Solidity',
      sources: { 'Token.sol': { content: hashif('--config', `${network}.json`) } },
      settings: { outputSelection: { '*': { '*': ['abi'] } } },
    };
    const { contracts, errors } = JSON.parse(require('solc').compile(JSON.stringify(input)));
    assert.equal(errors, undefined);
    return contracts['Token.sol'].Token.abi.map(({ name }) => name).filter((name) => /faucet|FEE/.test(name));
  };
  assert.deepEqual(abiOf('dev'), ['FEE_BASIC', 'faucet']);
  assert.deepEqual(abiOf('mainnet'), ['FEE_BASIC', 'FEE_BULK']);
  assert.throws(() => hashif('-D', 'NETWORK=test'), /NETWORK must be "dev" or "mainnet"/);
});
