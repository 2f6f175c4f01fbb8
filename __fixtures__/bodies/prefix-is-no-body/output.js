if (a) one();else three();
