// #if A
// #exclude
// #endif
