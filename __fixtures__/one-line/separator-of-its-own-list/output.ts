function g(a: A, name) {}
let x: A = 1;
