// #region setup
// // #if A
// #ifdef/#ifndef explained
const text = '// #if A';
const template = `
// #if A
`;
const pattern = /[/* #if A */]/;
