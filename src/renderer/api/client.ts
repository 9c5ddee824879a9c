import {
  API_ROOT,
  type ErrorBody,
  type FilterCatalog,
  type Job,
  type RunRequest,
  type ScenarioInfo,
} from '@shared/api';
import { unpack } from '@shared/run/pack';
import type { Run } from '@shared/run/run';
import type { RunSummary } from '@shared/run/summary';

async function send(method: string, path: string, body?: object): Promise<Response> {
  const response = await fetch(API_ROOT + path, {
    method,
    headers: { 'Content-Type': 'application/json' },
    body: body && JSON.stringify(body),
  }).catch(() => {
    throw new Error('Pelorus is not answering. Start it again.');
  });
  if (response.ok) return response;
  throw new Error(((await response.json()) as ErrorBody).error);
}

async function ask<Result>(method: string, path: string, body?: object): Promise<Result> {
  return (await (await send(method, path, body)).json()) as Result;
}

export const api = {
  scenarios: (): Promise<ScenarioInfo[]> => ask('GET', '/scenarios'),
  filters: (): Promise<FilterCatalog> => ask('GET', '/filters'),
  listRuns: (): Promise<RunSummary[]> => ask('GET', '/runs'),
  renameRun: (id: number, name: string): Promise<RunSummary> =>
    ask('PATCH', `/runs/${id}`, { name }),
  deleteRun: (id: number): Promise<Response> => send('DELETE', `/runs/${id}`),
  startRun: (request: RunRequest): Promise<Job> => ask('POST', '/jobs', request),
  cancelJob: (id: number): Promise<Job> => ask('DELETE', `/jobs/${id}`),

  async loadRun(id: number): Promise<Run> {
    const response = await send('GET', `/runs/${id}/data`);
    return unpack(new Uint8Array(await response.arrayBuffer())) as Run;
  },

  exportUrl(id: number, format: string, filter: string): string {
    return `${API_ROOT}/runs/${id}/export?${new URLSearchParams({ format, filter }).toString()}`;
  },
};
