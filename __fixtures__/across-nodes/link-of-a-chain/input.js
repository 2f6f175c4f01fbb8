app
  // #if A
  .use(log)
  // #endif
  .listen();
