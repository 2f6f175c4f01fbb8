a()
// #debug
log();
[1].forEach(b)
