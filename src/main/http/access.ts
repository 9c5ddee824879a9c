import { createHash, timingSafeEqual } from 'node:crypto';
import type { MiddlewareHandler } from 'hono';
import { getCookie, setCookie } from 'hono/cookie';
import { API_ROOT, type ErrorBody } from '@shared/api';

export interface Access {
  port: number;
  token: string;
}

const READ_METHODS = ['GET', 'HEAD'];

function digest(text: string): Buffer {
  return createHash('sha256').update(text).digest();
}

/** Lets in only those who hold this launch's token, and only under the server's own name. */
export function guardAccess({ port, token }: Access): MiddlewareHandler {
  // A URL drops the default port, as a browser's Host header does.
  const ownUrls = ['127.0.0.1', 'localhost'].map((name) => new URL(`http://${name}:${port}`));
  // Cookies are shared between ports, so two servers need two names.
  const cookieName = `pelorus-${port}`;
  const isToken = (text: string | undefined): boolean =>
    text !== undefined && timingSafeEqual(digest(text), digest(token));

  return async (context, next) => {
    const { req: request } = context;
    const refuse = (error: string, status: 401 | 403): Response =>
      request.path.startsWith(API_ROOT)
        ? context.json({ error } satisfies ErrorBody, status)
        : context.text(`Pelorus: ${error}.`, status);

    // A foreign Host is how DNS rebinding shows.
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
