class Panel {
  // #if A
  static count = 0;
  dump() {}
  // #endif
  show() {}
}
