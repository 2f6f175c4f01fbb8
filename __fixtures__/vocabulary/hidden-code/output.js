let a = 1;
let b = 2;

// #code follows
f(1, 2);
