/**
 * The threads that compute, read files and export start from this file, which the build makes an
 * entry point.
 */
import { taskHandler } from './task';
import { WORK } from './work';

export default taskHandler(WORK);
