/*! A licence stays. */
/* @__PURE__ */ trace(); // #debug
save();
/* istanbul ignore next */
// #if A
function dump() {}
// #endif
function load() {}
