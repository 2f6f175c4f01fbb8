// #if N > 2
many();
// #elif N > 1
two();
// #elseif N > 0
one();
// #else
none();
// #endif
