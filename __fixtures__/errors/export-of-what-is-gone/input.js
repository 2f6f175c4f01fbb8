// #if A
const a = 1;
// #endif
export { a };
