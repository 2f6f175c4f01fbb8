test = true; // [DEBUG/]
/* [DEBUG] */ a(); /* [/DEBUG] */
b(); // [KEEP/]
url = 'dev'; // [URL/]
c(); // [OTHER/]
