// #ignore this
// #for testing
// #define the size of things
b();
