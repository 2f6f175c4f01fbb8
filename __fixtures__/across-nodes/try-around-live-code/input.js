// #if A
try {
// #endif
work();
// #if A
} catch {}
// #endif
