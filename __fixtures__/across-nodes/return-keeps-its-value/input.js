function f() {
  return /* #if A */ trace(),
    /* #endif */ value;
}
