app.listen();
const sum = a + c;
if (ok) go();
