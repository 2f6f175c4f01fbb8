const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { BIN, folderOf, lines, ROOT, run } = require('./support');

test('the token has its faucet on the development network only', () => {
  const hashif = (...words) => run(path.join(ROOT, 'examples/token'), ['node', BIN, 'Token.sol', ...words]);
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

test('a .psol contract and its import compile for two networks', () => {
  const root = folderOf({
    'src/Limits.psol': lines(
      'library Limits {',
      '{{ cap = network === "main" ? 10 : 99 }}',
      '  uint constant CAP = {{= cap }};',
      '}',
    ),
    'src/Vault.psol': lines(
      'import "./Limits.psol";',
      '/// @title {{= title }}',
      'contract Vault {',
      '  string public name = "{{= title }} on {{= network }}";',
      '  {{ for (var tier = 1; tier <= tiers; tier++) { }}',
      '  uint public constant TIER_{{= tier }} = Limits.CAP * {{= tier }};',
      '  {{ } }}',
      '  {{ if (network !== "main") { }}',
      '  function drain() public {}',
      '  {{ } }}',
      '}',
    ),
  });
  const abiOf = (network, tiers) => {
    run(root, [
      'node',
      BIN,
      'src',
      '--out-dir',
      network,
      '-D',
      `network=${network}`,
      '-D',
      `tiers=${tiers}`,
      '-D',
      'title=A "vault"',
    ]);
    const names = fs.readdirSync(path.join(root, network));
    const sources = Object.fromEntries(
      names.map((name) => [name, { content: fs.readFileSync(path.join(root, network, name), 'utf8') }]),
    );
    const input = { language: 'Solidity', sources, settings: { outputSelection: { '*': { '*': ['abi'] } } } };
    const { contracts, errors } = JSON.parse(require('solc').compile(JSON.stringify(input)));
    assert.deepEqual(
      errors.filter(({ severity }) => severity === 'error'),
      [],
    );
    return contracts['Vault.sol'].Vault.abi.map(({ name }) => name);
  };
  assert.deepEqual(abiOf('main', 2), ['TIER_1', 'TIER_2', 'name']);
  assert.deepEqual(abiOf('test', 1), ['TIER_1', 'drain', 'name']);
});
