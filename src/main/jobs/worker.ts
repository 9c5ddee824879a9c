/** The entry of the threads that compute, and that read and write files. */
import { taskHandler } from './task';
import { WORK } from './work';

export default taskHandler(WORK);
