/** The HTTP application: its security headers, the guard on every request, the API and the page. */
import { createHash, timingSafeEqual } from 'node:crypto';
import { serveStatic } from '@hono/node-server/serve-static';
import { Hono, type MiddlewareHandler } from 'hono';
import { getCookie, setCookie } from 'hono/cookie';
import { HTTPException } from 'hono/http-exception';
import { secureHeaders } from 'hono/secure-headers';
import type { ContentfulStatusCode } from 'hono/utils/http-status';
import { API_ROOT, API_V2_ROOT, type ErrorBody } from '@shared/api';
import { ConflictError, InputError, NotFoundError } from '@shared/errors';
import { tileSource } from '@shared/preferences';
import type { Service } from '../service/service';
import type { RequestWorkers } from './requestWork';
import { apiRoutes } from './routes';

const SELF = "'self'";
const NONE = "'none'";

const CONTENT_SECURITY_POLICY = {
  defaultSrc: [SELF],
  // Cesium compiles WebAssembly as it loads.
  scriptSrc: [SELF, "'wasm-unsafe-eval'"],
  // Cesium also tries one inline style, to learn whether the browser has `image-rendering: pixelated`.
  styleSrcAttr: ["'unsafe-hashes'", "'sha256-BVJq0J0CcoIBO7ikkmisQ5kYoOnqxRUC37ihQ3YWZQQ='"],
  objectSrc: [NONE],
  baseUri: [NONE],
  formAction: [NONE],
  frameAncestors: [NONE],
};

export function createApp(
  service: Service,
  requests: RequestWorkers,
  rendererDirectory: string,
  access: Access,
): Hono {
  // The user's tile server is the only other host that the page may ever reach.
  const imageHosts = (): string =>
    [SELF, tileSource(service.preferences.read().tileUrl)].join(' ').trim();
  const app = new Hono();
  app.use(
    secureHeaders({
      contentSecurityPolicy: { ...CONTENT_SECURITY_POLICY, imgSrc: ['data:', 'blob:', imageHosts] },
      referrerPolicy: 'same-origin',
      strictTransportSecurity: false,
    }),
  );
  app.use(guardAccess(access));
  app.route('/', apiRoutes(service, requests));
  app.get('*', serveStatic({ root: rendererDirectory }));

  app.notFound((context) => context.json(errorBody('there is no such route'), 404));
  app.onError((error, context) => context.json(errorBody(error.message), statusOf(error)));
  return app;
}

function errorBody(error: string): ErrorBody {
  return { error };
}

function statusOf(error: Error): ContentfulStatusCode {
  if (error instanceof HTTPException) return error.status;
  if (error instanceof ConflictError) return 409;
  if (error instanceof NotFoundError) return 404;
  return error instanceof InputError ? 400 : 500;
}

interface Access {
  port: number;
  token: string;
}

const READ_METHODS = ['GET', 'HEAD'];

function digest(text: string): Buffer {
  return createHash('sha256').update(text).digest();
}

/** Lets in only those who hold this launch's token, and only under the server's own name. */
function guardAccess({ port, token }: Access): MiddlewareHandler {
  // A URL drops the default port, as a browser's Host header does.
  const ownUrls = ['127.0.0.1', 'localhost'].map((name) => new URL(`http://${name}:${port}`));
  // Cookies are shared between ports, so two servers need two names.
  const cookieName = `pelorus-${port}`;
  const isToken = (text: string | undefined): boolean =>
    text !== undefined && timingSafeEqual(digest(text), digest(token));

  return async (context, next) => {
    const { req: request } = context;
    const refuse = (error: string, status: 401 | 403): Response =>
      [API_ROOT, API_V2_ROOT].some((root) => request.path.startsWith(root))
        ? context.json({ error } satisfies ErrorBody, status)
        : context.text(`Pelorus: ${error}.`, status);

    // A DNS rebinding attack reaches this server under a foreign Host.
    const ownUrl = ownUrls.find(({ host }) => host === request.header('host')?.toLowerCase());
    if (!ownUrl) return refuse(`Host must be ${ownUrls[0].host}`, 403);

    const origin = request.header('origin') ?? ownUrl.origin;
    if (!READ_METHODS.includes(request.method) && origin !== ownUrl.origin) {
      return refuse(`Origin must be ${ownUrl.origin}`, 403);
    }

    const bearer = /^Bearer (.+)$/i.exec(request.header('authorization') ?? '')?.[1];
    if (request.path === '/' && isToken(request.query('token'))) {
      setCookie(context, cookieName, token, { httpOnly: true, sameSite: 'Strict', path: '/' });
    } else if (!isToken(bearer) && !isToken(getCookie(context, cookieName))) {
      return refuse('the token is missing or wrong; open the URL that Pelorus printed', 401);
    }
    return next();
  };
}
