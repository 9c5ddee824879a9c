import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { request, Server } from 'node:http';
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { zipSync } from 'fflate';
import { afterAll, describe, expect, test, vi } from 'vitest';
import { unpack } from '@shared/pack';
import { unpackOpenRun } from '@shared/run/codec';
import { createApp } from '../../../src/main/http/app';
import { startServer } from '../../../src/main/http/server';
import { INSTALLATION, scratchPaths } from '../../support/app';
import { REQUESTS_IN_THIS_THREAD } from '../../support/servers';

const scratch = scratchPaths();
const archive = scratch();
const listen = vi.spyOn(Server.prototype, 'listen');
const server = await startServer(INSTALLATION, archive);
const addresses = listen.mock.contexts.map((each) => each.address());
afterAll(() => server.close());

const { port, searchParams, origin } = new URL(server.url);
const token = searchParams.get('token');
const bearer = { authorization: `Bearer ${token}` };

/** Unlike fetch, this sends Host and the path exactly as given. */
function send(method: string, path: string, headers: object = bearer, body?: unknown) {
  return new Promise<{ status; headers; bytes; json }>((resolve, reject) => {
    const options = {
      host: '127.0.0.1',
      port,
      method,
      path,
      headers: { ...headers },
      agent: false,
    };
    const outgoing = request(options, async (response) => {
      const bytes = Buffer.concat(await response.toArray());
      resolve({
        status: response.statusCode,
        headers: response.headers,
        bytes,
        json: () => JSON.parse(String(bytes)),
      });
    });
    outgoing.on('error', reject).end(body?.constructor === Object ? JSON.stringify(body) : body);
  });
}

const statusOf = async (...args: Parameters<typeof send>) => (await send(...args)).status;

describe('access', () => {
  test('the server listens on loopback only', () => {
    expect(addresses).toEqual([{ address: '127.0.0.1', family: 'IPv4', port: Number(port) }]);
  });

  test('every route needs the token, and every write its own origin', async () => {
    const { routes } = createApp(
      server.service,
      REQUESTS_IN_THIS_THREAD,
      INSTALLATION.rendererDirectory,
      {
        port: 0,
        token,
      },
    );
    const handlers = routes.filter(({ method }) => method !== 'ALL');
    expect(handlers.length).toBeGreaterThan(25);
    for (const { method, path } of handlers) {
      const filled = path.replace(/:\w+|\*/g, '1');
      expect(await statusOf(method, filled, {}), path).toBe(401);
      if (method === 'GET') continue;
      expect(await statusOf(method, filled, { ...bearer, origin: 'http://other.example' })).toBe(
        403,
      );
    }
  });

  test.each(['/', '/basemap.json', '/api/v1/runs', '/api/v1/events', '/api/v2/runs/1/data'])(
    '%s needs the token',
    async (path) => {
      expect(await statusOf('GET', path, {})).toBe(401);
      expect(await statusOf('GET', `${path}?token=wrong`, { authorization: 'Bearer wrong' })).toBe(
        401,
      );
      expect(await statusOf('GET', path, { cookie: `pelorus-${port}=wrong` })).toBe(401);
    },
  );

  test('the first URL sets a strict cookie, which then serves as the token', async () => {
    const { status, headers } = await send('GET', `/?token=${token}`, {});
    expect(status).toBe(200);
    expect(headers['content-security-policy']).toContain("default-src 'self'");
    expect(headers['set-cookie']).toEqual([
      `pelorus-${port}=${token}; Path=/; HttpOnly; SameSite=Strict`,
    ]);
    expect(await statusOf('GET', '/api/v1/runs', { cookie: `pelorus-${port}=${token}` })).toBe(200);
  });

  test.each([
    'other.example',
    `other.example:${port}`,
    `127.0.0.1.other.example:${port}`,
    '127.0.0.1:1',
  ])('Host %s is refused, even with the token', async (host) =>
    expect(await statusOf('GET', '/api/v1/runs', { ...bearer, host })).toBe(403),
  );

  test.each(['http://other.example', 'http://127.0.0.1:1', 'null'])(
    'a write from %s is refused',
    async (foreign) => {
      expect(await statusOf('DELETE', '/api/v1/runs/1', { ...bearer, origin: foreign })).toBe(403);
      expect(await statusOf('GET', '/api/v1/runs/1')).toBe(200);
    },
  );

  test.each(['/../main/cli.js', '/%2e%2e/main/cli.js', '/..%2fmain%2fcli.js', '/..\\main\\cli.js'])(
    '%s does not leave the assets',
    async (path) => expect(await statusOf('GET', path)).toBeOneOf([400, 404]),
  );
});

describe('routes', () => {
  test('a run is served as its summary, its columns and CSV', async () => {
    expect((await send('GET', '/api/v1/runs')).json()).toEqual([
      await server.service.runs.summary(1),
    ]);
    const open = await server.service.runs.load(1);
    expect(unpackOpenRun((await send('GET', '/api/v2/runs/1/data')).bytes)).toEqual(open);
    const { truth } = unpack((await send('GET', '/api/v1/runs/1/data')).bytes).run;
    expect(truth.states).toMatchObject(open.run.truth.track);
    const { headers, bytes } = await send('GET', '/api/v1/runs/1/export?format=csv&filter=case-21');
    expect(headers['content-disposition']).toBe('attachment; filename="run-1-case-21.csv"');
    expect(String(bytes).trim().split('\n')).toHaveLength(5350);
  });

  test('a job makes a run, which can be renamed and deleted', async () => {
    const started = await send(
      'POST',
      '/api/v1/jobs',
      { ...bearer, origin },
      { filters: ['case-3'], seed: 4 },
    );
    expect(started.status).toBe(202);
    const job = async () => (await send('GET', `/api/v1/jobs/${started.json().id}`)).json();
    await expect
      .poll(job, { timeout: 50_000 })
      .toMatchObject({ status: 'done', run: { id: 2, seed: 4 } });
    expect((await send('PATCH', '/api/v1/runs/2', bearer, { name: ' Mine ' })).json().name).toBe(
      'Mine',
    );
    expect(await statusOf('DELETE', '/api/v1/runs/2')).toBe(204);
    expect(await statusOf('GET', '/api/v1/runs/2')).toBe(404);
    expect((await send('POST', '/api/v1/trash/2/restore')).json().name).toBe('Mine');
  });

  test.each([
    ['POST', '/jobs', { seed: 1.5 }, 400, /seed must be a whole number/],
    ['POST', '/jobs', { filters: [] }, 400, /filters must be a list of 1 to 32/],
    ['POST', '/jobs', { filters: ['kalman'] }, 400, /filter must be one of/],
    [
      'POST',
      '/jobs',
      { scenario: 'resources/scenarios/new-york-chicago.json' },
      400,
      /scenario must be one of/,
    ],
    ['POST', '/jobs', '{', 400, /must be JSON/],
    ['PATCH', '/runs/1', { name: 'a\nb' }, 400, /name must be one line/],
    ['GET', '/runs/first', undefined, 400, /whole number/],
    ['GET', '/runs/1/export', undefined, 400, /format must be one of csv/],
    [
      'POST',
      '/jobs',
      { scenario: { path: 'flight.gpx', sky: 'phase-2' } },
      400,
      /scenario: path must be a path of the kind/,
    ],
    ['POST', '/runs', 'PELORUS RUN 1\nrubbish', 400, /damaged/],
    ['POST', '/runs/1/solutions', { filters: ['imm'] }, 400, /already has imm/],
    ['POST', '/runs/1/solutions/import?name=imm', 'x', 400, /already has a solution named "imm"/],
    ['POST', '/runs/1/solutions/import?name=', 'x', 400, /name must be one line/],
    ['POST', '/runs/99/solutions/import', 'x', 404, /run 99 is not in/],
    ['PATCH', '/runs/1/solutions?name=imm', { name: 'a' }, 400, /only an imported solution/],
    ['DELETE', '/runs/1/solutions', undefined, 400, /name must be text/],
    ['DELETE', '/runs/1/solutions?name=a', undefined, 400, /no solution "a"; it has "case-21"/],
    ['PUT', '/runs/1/reference', {}, 400, /name of a solution, or null/],
    ['PATCH', '/runs/1', { tags: [''] }, 400, /tags.0 must be one line/],
    [
      'PATCH',
      '/preferences',
      { tileUrl: 'https://a.example; script-src */{z}/{x}/{y}' },
      400,
      /tileUrl must be like/,
    ],
    ['POST', '/experiments', { kind: 'guess' }, 400, /kind must be one of montecarlo/],
    ['POST', '/experiments', { kind: 'study', seeds: '9-1' }, 400, /1 to 100000 seeds/],
    ['POST', '/experiments', { kind: 'study', workers: 0 }, 400, /from 1 to 64/],
    ['POST', '/experiments', { kind: 'study', filters: ['adr'] }, 400, /its own scenario/],
    ['GET', '/experiments/99/data', undefined, 404, /experiment 99 is not in/],
    ['DELETE', '/jobs/99', undefined, 404, /no job 99/],
    ['POST', '/files?name=a.txt', 'Dear diary', 400, /a.txt is not a kind of file/],
    ['POST', '/files?options={"datum":1}', 'x', 400, /datum must be one of/],
    ['POST', '/sky', { sky: 'gps-24', startUtc: '2024-01-01T00:00:00Z' }, 400, /place or a route/],
    ['POST', '/jobs', { sky: '/etc/passwd' }, 400, /sky must be one of/],
    ['DELETE', '/offers/1', undefined, 404, /not on offer/],
    ['POST', '/solve', { files: ['a.obs'] }, 400, /must be a multipart form/],
    ['GET', '/nothing', undefined, 404, /no such route/],
  ])('%s %s with %j is refused', async (method, path, body, status, message) => {
    const before = await server.service.runs.list();
    const response = await send(method, `/api/v1${path}`, bearer, body);
    expect([response.status, response.json().error]).toEqual([
      status,
      expect.stringMatching(message),
    ]);
    expect(await server.service.runs.list()).toEqual(before);
  });

  test.each([
    ['/runs/1/solutions', 2e6],
    ['/jobs', 4e7],
    ['/files', 3e8],
    ['/runs/1/solutions/import', 3e8],
    ['/solve', 5e8],
    ['/runs', 1e10],
  ])('an oversized body for %s is refused before it is read', async (path, length) => {
    const headers = { ...bearer, 'content-length': String(length) };
    expect(await statusOf('POST', `/api/v1${path}`, headers, '{')).toBe(413);
  });
});

test('so is one that does not say how long it is', async () => {
  const headers = { ...bearer, 'transfer-encoding': 'chunked' };
  expect(await statusOf('PATCH', '/api/v1/runs/1', headers, ' '.repeat(1_000_001))).toBe(413);
});

describe('a path from the page or in a file', () => {
  const SECRET = 'a-secret-of-another-file';
  const secretFile = scratch('secret.csv');
  writeFileSync(secretFile, `name,lat,lon\n${SECRET},1,1\n${SECRET},2,2\n`);
  const url = pathToFileURL(secretFile).href;
  const target = scratch('written');
  const line = '<LineString><coordinates>1,1 1.1,1.1</coordinates></LineString>';
  const kml = (name: string, more = '') =>
    `<kml>${more}<Placemark><name>${name}</name>${line}</Placemark></kml>`;
  const named = `/files?name=${encodeURIComponent(target)}`;

  test.each([
    ['as a scenario', '/jobs', { scenario: secretFile }, 400],
    ['as a sky', '/jobs', { sky: secretFile }, 400],
    ['in an assignment', '/jobs', { assignments: [`sky=${secretFile}`] }, 400],
    ['in a sweep', '/experiments', { kind: 'sweep', vary: [`sky=${secretFile}`] }, 400],
    ['as a sky to plan', '/sky', { sky: secretFile, startUtc: '2024-01-01T00:00:00Z' }, 400],
    ['as a file’s name', named, kml('A'), 200],
    ['as an entity', named, `<!DOCTYPE kml [<!ENTITY x SYSTEM "${url}">]>${kml('&x;')}`, 400],
    ['as a DTD', named, `<!DOCTYPE kml SYSTEM "${url}">${kml('A')}`, 200],
    [
      'as a link',
      named,
      kml('A', `<NetworkLink><Link><href>${url}</href></Link></NetworkLink>`),
      200,
    ],
    ['in a zip', named, zipSync({ [target]: Buffer.from(kml('A')) }), 200],
  ])('%s is neither read nor written', async (_, path, body, status) => {
    const before = readdirSync(dirname(archive));
    const response = await send('POST', `/api/v1${path}`, bearer, body);
    expect([response.status, response.bytes.includes(SECRET)]).toEqual([status, false]);
    expect([existsSync(target), readdirSync(dirname(archive))]).toEqual([false, before]);
  });
});
