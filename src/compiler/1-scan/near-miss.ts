export { intendedConditional } from './loose-grammar';
