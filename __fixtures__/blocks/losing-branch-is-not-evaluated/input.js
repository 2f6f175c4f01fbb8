// #if A
// #if UNKNOWN.call()
// #error unseen
// #endif
// #else if !A
live();
// #endif
