// #if
// #endif
