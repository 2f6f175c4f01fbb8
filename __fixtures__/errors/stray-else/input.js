// #if A
// #endif
// #else
