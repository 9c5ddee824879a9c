import { expect, onTestFinished } from 'vitest';
import { API_ROOT, API_V2_ROOT } from '@shared/api';
import { REQUEST_WORK } from '../../src/main/http/requestWork';
import { startServer } from '../../src/main/http/server';
import { inThisThread } from '../../src/main/jobs/workerPool';
import { INSTALLATION } from './app';

export const REQUESTS_IN_THIS_THREAD = inThisThread(async () => REQUEST_WORK);

/** A server for one test, with its workers, and ways to ask it. */
export async function serverOn(archive: string) {
  const server = await startServer(INSTALLATION, archive);
  onTestFinished(() => server.close());
  const { origin, searchParams } = new URL(server.url);
  const headers = { authorization: `Bearer ${searchParams.get('token')}` };
  const send = (method: string, path: string, body?: object) =>
    fetch(origin + (path === '/' || path.startsWith(API_V2_ROOT) ? path : API_ROOT + path), {
      method,
      headers,
      body: body instanceof Uint8Array ? body : JSON.stringify(body),
    });
  const ask = async (...request: Parameters<typeof send>) => (await send(...request)).json();
  const ending = async ({ id }: { id: number }) => {
    const job = () => server.service.jobs.get(id);
    await expect.poll(() => job().status, { timeout: 50_000 }).not.toBe('running');
    return job();
  };
  return { server, send, ask, ending };
}
