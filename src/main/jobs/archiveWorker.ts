/** The threads that use the archive start from this file, which the build makes an entry point. */
import { ArchiveSession } from './archiveSession';
import { taskHandler } from './task';

const session = new ArchiveSession();

export default taskHandler({ call: session.call.bind(session) });
