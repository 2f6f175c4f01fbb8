// #debug
// why we log
log(1,
  2); // and what
a(); b(); // #debug
f(1, /* #debug */ 2, 3);
