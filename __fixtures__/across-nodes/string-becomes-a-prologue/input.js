// #if A
import './spy';
// #endif
"use client";
run();
