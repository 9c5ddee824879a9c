export { FIX_UNKNOWNS } from './singlePoint';
