// #define LEVEL = 1 + 2
// #define LOUD
// #if LOUD && LEVEL === 3
a();
// #endif
// #undef LOUD
// #ifdef LOUD
b();
// #endif
