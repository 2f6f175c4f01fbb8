const { execFileSync } = require('node:child_process');
const os = require('node:os');
const path = require('node:path');

const run = (part, ...words) =>
  execFileSync(process.execPath, [path.join(__dirname, `${part}.js`), ...words], { stdio: 'inherit' });

console.log(`Node ${process.versions.node}, ${os.availableParallelism()} cores, ${os.cpus()[0].model}`);
const folders = process.argv.slice(2).map((folder) => path.resolve(process.env.INIT_CWD ?? '.', folder));
for (const folder of folders) run('project', folder);
if (folders.length === 0)
  for (const part of ['start', 'babel', 'text', 'growth', 'audit', 'graph', 'findings', 'copy']) run(part);
