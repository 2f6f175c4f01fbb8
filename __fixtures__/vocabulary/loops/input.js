// #for lang of LANGS
load(/* #echo lang */);
// #endfor
// #foreach $L in LANGS
import $L from './$L';
// #endfor
