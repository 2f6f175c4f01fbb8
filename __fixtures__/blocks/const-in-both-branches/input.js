// #if A
export const limit = 1;
// #else
export const limit = 2;
// #endif
