/*! licence */

function f() {
  // nothing to do
}
