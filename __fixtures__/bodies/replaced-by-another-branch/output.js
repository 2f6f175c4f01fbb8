while (busy) wait();
next();
