// Bundles the extension with the core, and packs it as hashif.vsix.
const fs = require('node:fs');
const path = require('node:path');
const { createVSIX } = require('@vscode/vsce');
const { buildSync } = require('esbuild');
const manifest = require('./package.json');

const stage = path.join(__dirname, '.stage');
// tsserver looks for a plugin among the extension's packages.
const plugin = { name: manifest.contributes.typescriptServerPlugins[0].name, version: manifest.version };
// It loads a file of its own by path, so it cannot be bundled.
const jiti = require.resolve('jiti/package.json', { paths: [path.join(__dirname, '../..')] });

function bundle(entry, outfile) {
  buildSync({
    entryPoints: [path.join(__dirname, entry)],
    outfile: path.join(stage, outfile),
    ...{ bundle: true, minify: true, platform: 'node', target: 'node20', mainFields: ['module', 'main'] },
    external: ['vscode', 'jiti'],
  });
}

const write = (name, data) => fs.writeFileSync(path.join(stage, name), JSON.stringify(data, null, 2));

fs.rmSync(stage, { recursive: true, force: true });
bundle('src/extension.ts', 'extension.js');
bundle('src/typescript-plugin.ts', `node_modules/${plugin.name}/index.js`);
write(`node_modules/${plugin.name}/package.json`, plugin);
fs.cpSync(path.dirname(jiti), path.join(stage, 'node_modules/jiti'), { recursive: true });
fs.copyFileSync(path.join(__dirname, 'README.md'), path.join(stage, 'README.md'));
fs.copyFileSync(path.join(__dirname, '../../LICENSE'), path.join(stage, 'LICENSE'));
const dependencies = { [plugin.name]: plugin.version, jiti: require(jiti).version };
write('package.json', { ...manifest, scripts: undefined, devDependencies: undefined, dependencies });
fs.writeFileSync(path.join(stage, '.vscodeignore'), '**/*.d.*ts\n');

createVSIX({ cwd: stage, packagePath: path.join(__dirname, 'hashif.vsix'), allowMissingRepository: true });
