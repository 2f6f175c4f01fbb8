// #if IS_BROWSR
// #endif
