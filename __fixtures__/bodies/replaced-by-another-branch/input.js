while (busy)
  // #if A
  trace();
  // #else
  wait();
  // #endif
next();
