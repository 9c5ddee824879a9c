/** The threads that parse requests start from this file, which the build makes an entry point. */
import { taskHandler } from '../jobs/task';
import { REQUEST_WORK } from './requestWork';

export default taskHandler(REQUEST_WORK);
