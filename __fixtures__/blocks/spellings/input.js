/// #IF A
a();
///#else // not A
b();
/** #endif A */
// @ts-ignore #!if A
c();
/*
 * Otherwise:
 * #!else
 */
d();
// that is all #!endif
