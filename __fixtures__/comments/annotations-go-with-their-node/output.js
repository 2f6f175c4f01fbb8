/*! A licence stays. */

save();
function load() {}
