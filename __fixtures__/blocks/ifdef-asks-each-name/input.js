// #ifdef A
falseIsDefined();
// #endif
// #ifndef APP-PLUS || H5
neither();
// #endif
