const name = '/* #echo NAME */';
const limits = () => /* #echo LIMITS */;
/* #exec CALL */;
