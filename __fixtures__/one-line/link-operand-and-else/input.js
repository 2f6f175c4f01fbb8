app
  // #debug
  .use(log)
  .listen();
const sum = a
  // #debug
  + b
  + c;
if (ok) go();
// #debug
else warn();
