if (ready)
  // #if A
  trace();
  // #endif
next();
