import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { getRequestListener } from '@hono/node-server';
import { InputError, messageOf } from '@shared/errors';
import { WorkerPool } from '../jobs/workerPool';
import { openService, type Installation } from '../service/installation';
import type { Service } from '../service/service';
import { createApp } from './app';
import type { REQUEST_WORK } from './requestWork';

const LOOPBACK = '127.0.0.1';
const REQUEST_THREADS = { threads: 4, readyThreads: 1 };

export interface RunningServer {
  /** The URL includes this launch's token. */
  url: string;
  service: Service;
  close(): Promise<void>;
}

/** Serves an archive on loopback. Port 0 takes any free port. */
export async function startServer(
  installation: Installation,
  archiveFile: string,
  askedPort = 0,
): Promise<RunningServer> {
  const server = createServer();
  const port = await listen(server, askedPort);
  const token = randomBytes(24).toString('base64url');
  const service = openService(installation, archiveFile);
  const requests = new WorkerPool<typeof REQUEST_WORK>(
    installation.requestWorkerFile,
    REQUEST_THREADS,
  );
  const app = createApp(service, requests, installation.rendererDirectory, { port, token });
  const handle = getRequestListener(app.fetch);
  server.on('request', (request, response) => void handle(request, response));

  const close = async (): Promise<void> => {
    server.close();
    // Event streams never end by themselves.
    server.closeAllConnections();
    const [failures] = await Promise.all([service.close(), requests.close()]);
    for (const failure of failures) console.error(`pelorus: ${failure}`);
  };
  try {
    await service.maintenance.prepareLaunch();
    requests.warmUp();
  } catch (error) {
    await close();
    throw error;
  }
  return { url: `http://${LOOPBACK}:${port}/?token=${token}`, service, close };
}

async function listen(server: Server, port: number): Promise<number> {
  try {
    await once(server.listen(port, LOOPBACK), 'listening');
  } catch (error) {
    throw new InputError(`--port ${port} cannot be used (${messageOf(error)}); choose another`);
  }
  return (server.address() as AddressInfo).port;
}
