// Loaded into the command with `--require`. It counts the calls that change the disk, and at call number FAULT_AT does what
// FAULT says: `kill` ends the process on the spot, and `full` makes this call and all later writes fail as on a full disk.
const fs = require('node:fs');

const WRITES = ['writeFileSync', 'copyFileSync', 'mkdirSync', 'linkSync', 'symlinkSync'];
const { FAULT, FAULT_AT } = process.env;
let count = 0;

for (const name of FAULT === 'full' ? WRITES : [...WRITES, 'renameSync', 'rmSync']) {
  const original = fs[name];
  fs[name] = (...values) => {
    if (++count < Number(FAULT_AT)) return original(...values);
    fs.writeSync(2, 'FAULT\n');
    if (FAULT === 'kill') process.kill(process.pid, 'SIGKILL');
    throw Object.assign(new Error('ENOSPC: no space left on device'), {
      code: 'ENOSPC',
      syscall: name,
      path: String(values[0]),
    });
  };
}
