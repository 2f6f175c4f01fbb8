function g(a: A | /* #debug */ B, name) {}
let x: A | /* #debug */ B = 1;
