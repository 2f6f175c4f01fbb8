// #if A
a();
// #endfi
