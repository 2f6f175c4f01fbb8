class Panel {
  show() {}
}
