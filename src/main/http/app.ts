import { serveStatic } from '@hono/node-server/serve-static';
import { Hono } from 'hono';
import { HTTPException } from 'hono/http-exception';
import { secureHeaders } from 'hono/secure-headers';
import type { ContentfulStatusCode } from 'hono/utils/http-status';
import { API_ROOT, type ErrorBody } from '@shared/api';
import { ConflictError, InputError, NotFoundError } from '@shared/errors';
import { tileSource } from '@shared/preferences';
import type { Service } from '../service/service';
import { guardAccess, type Access } from './access';
import type { RequestWorkers } from './requestWork';
import { apiRoutes } from './routes';

const SELF = "'self'";
const NONE = "'none'";

const CONTENT_SECURITY_POLICY = {
  defaultSrc: [SELF],
  // Cesium compiles WebAssembly as it loads.
  scriptSrc: [SELF, "'wasm-unsafe-eval'"],
  // It also tries one inline style, to learn whether the browser has `image-rendering: pixelated`.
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
  app.route(API_ROOT, apiRoutes(service, requests));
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
