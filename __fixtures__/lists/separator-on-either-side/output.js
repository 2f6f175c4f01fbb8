const list = [2, 4];
let a = 1;
f(a);
