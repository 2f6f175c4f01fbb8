if (a) one();
else /* #if A */ if (b) two(); else /* #endif */ three();
