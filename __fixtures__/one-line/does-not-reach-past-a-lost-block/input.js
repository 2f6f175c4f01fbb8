// #debug
// #if A
log();
// #endif
important();
