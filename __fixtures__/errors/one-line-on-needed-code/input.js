const value =
  // #debug
  compute();
