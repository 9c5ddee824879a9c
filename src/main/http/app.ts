import { serveStatic } from '@hono/node-server/serve-static';
import { Hono } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { secureHeaders } from 'hono/secure-headers';
import { API_ROOT, type ErrorBody } from '@shared/api';
import { InputError, NotFoundError } from '@shared/errors';
import { LIMITS } from '@shared/limits';
import type { Service } from '../service/service';
import { guardAccess, type Access } from './access';
import { apiRoutes } from './routes';

const SELF = "'self'";
const NONE = "'none'";

const CONTENT_SECURITY_POLICY = {
  defaultSrc: [SELF],
  // Cesium compiles WebAssembly as it loads.
  scriptSrc: [SELF, "'wasm-unsafe-eval'"],
  // It also tries one inline style, to learn whether the browser has `image-rendering: pixelated`.
  styleSrcAttr: ["'unsafe-hashes'", "'sha256-BVJq0J0CcoIBO7ikkmisQ5kYoOnqxRUC37ihQ3YWZQQ='"],
  imgSrc: [SELF, 'data:', 'blob:'],
  objectSrc: [NONE],
  baseUri: [NONE],
  formAction: [NONE],
  frameAncestors: [NONE],
};

export function createApp(service: Service, rendererDirectory: string, access: Access): Hono {
  const app = new Hono();
  app.use(
    secureHeaders({
      contentSecurityPolicy: CONTENT_SECURITY_POLICY,
      referrerPolicy: 'same-origin',
      strictTransportSecurity: false,
    }),
  );
  app.use(guardAccess(access));
  app.use(
    bodyLimit({
      maxSize: LIMITS.requestBodyBytes,
      onError: (context) =>
        context.json(errorBody(`request is over ${LIMITS.requestBodyBytes} bytes`), 413),
    }),
  );
  app.route(API_ROOT, apiRoutes(service));
  app.get('*', serveStatic({ root: rendererDirectory }));

  app.notFound((context) => context.json(errorBody('there is no such route'), 404));
  app.onError((error, context) => context.json(errorBody(error.message), statusOf(error)));
  return app;
}

function errorBody(error: string): ErrorBody {
  return { error };
}

function statusOf(error: Error): 400 | 404 | 500 {
  if (error instanceof NotFoundError) return 404;
  return error instanceof InputError ? 400 : 500;
}
