// #if !A
// #error This build needs A.
// #endif
