const list = [/* #if A */ 1 /* #endif */, 2, /* #if A */ 3, /* #endif */ 4];
let a = 1, /* #if A */ b = 2 /* #endif */;
f(a /* #if A */, b /* #endif */);
