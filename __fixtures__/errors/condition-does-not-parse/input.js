// #if A B
// #endif
