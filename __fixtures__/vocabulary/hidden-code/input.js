// #ifndef A
// #code let a = 1;
//> let b = 2;
// #endif
// #code follows
f(1 /* #if true **, 2 /* #endif */);
