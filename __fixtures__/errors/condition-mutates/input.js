// #if LIST.push(1)
// #endif
