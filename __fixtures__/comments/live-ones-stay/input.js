/*! licence */
// #if A
// secret
a(); // also secret
// #endif
function f() {
  // nothing to do
  // #if A
  b();
  // #endif
}
