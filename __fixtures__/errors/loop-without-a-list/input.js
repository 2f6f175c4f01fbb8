// #for x of LIST
// #endfor
