work();
