function f() {
  return value;
}
