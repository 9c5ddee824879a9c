/** The entry of the threads that use the archive. */
import { ArchiveSession } from './archiveSession';
import { taskHandler } from './task';

const session = new ArchiveSession();

export default taskHandler({ call: session.call.bind(session) });
