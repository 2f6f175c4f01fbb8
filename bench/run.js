const { execFileSync } = require('node:child_process');
const os = require('node:os');
const path = require('node:path');

console.log(`Node ${process.versions.node}, ${os.availableParallelism()} cores, ${os.cpus()[0].model}`);
for (const part of ['babel', 'text', 'growth', 'audit']) {
  execFileSync(process.execPath, [path.join(__dirname, `${part}.js`)], { stdio: 'inherit' });
}
