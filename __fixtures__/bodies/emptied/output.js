if (ready) {}
next();
