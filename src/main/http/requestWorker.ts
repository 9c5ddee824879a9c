/** The entry of the threads that read requests. */
import { taskHandler } from '../jobs/task';
import { REQUEST_WORK } from './requestWork';

export default taskHandler(REQUEST_WORK);
