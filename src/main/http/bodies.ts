/** Reads and sends HTTP bodies of any size, in steps so short that the thread stays responsive. */
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Context } from 'hono';
import { HTTPException } from 'hono/http-exception';
import type { Download } from '../jobs/work';

type Bytes = Uint8Array<ArrayBuffer>;

/** Copying this much takes about a millisecond. */
const PIECE_BYTES = 1_000_000;

/** Gives the request's body in a buffer of its own, which can be transferred to a worker. */
export async function readBytes(context: Context, maxBytes: number): Promise<Bytes> {
  const { body, headers } = context.req.raw;
  const tooLarge = new HTTPException(413, { message: `request is over ${maxBytes} bytes` });
  const statedBytes = Number(headers.get('content-length'));
  if (statedBytes > maxBytes) throw tooLarge;

  // A body with a Content-Length is written straight into its buffer. Any other is joined at the end.
  const stated = new Uint8Array(statedBytes);
  const pieces: Uint8Array[] = [];
  let length = 0;
  for await (const piece of (body ?? []) as AsyncIterable<Uint8Array>) {
    if (length + piece.length > maxBytes) throw tooLarge;
    if (statedBytes > 0) stated.set(piece, length);
    else pieces.push(piece);
    length += piece.length;
  }
  return statedBytes > 0 ? stated : joined(pieces, length);
}

async function joined(pieces: Uint8Array[], length: number): Promise<Bytes> {
  const whole = new Uint8Array(length);
  let [filled, filledAtLastTurn] = [0, 0];
  for (const piece of pieces) {
    whole.set(piece, filled);
    filled += piece.length;
    if (filled - filledAtLastTurn < PIECE_BYTES) continue;
    filledAtLastTurn = filled;
    await nextTurn();
  }
  return whole;
}

/** Sends the bytes as a stream, since a Response would first make a copy of them all. */
export function sendBytes(
  context: Context,
  bytes: Uint8Array,
  mediaType = 'application/octet-stream',
): Response {
  let sent = 0;
  const stream = new ReadableStream<Uint8Array>({
    async pull(controller) {
      // Without this pause, a fast client would keep every other request waiting.
      if (sent > 0) await nextTurn();
      controller.enqueue(bytes.subarray(sent, sent + PIECE_BYTES));
      sent += PIECE_BYTES;
      if (sent >= bytes.length) controller.close();
    },
  });
  return context.body(stream, 200, {
    'Content-Type': mediaType,
    'Content-Length': String(bytes.length),
  });
}

export function sendDownload(context: Context, { fileName, mediaType, bytes }: Download): Response {
  context.header('Content-Disposition', `attachment; filename="${fileName}"`);
  return sendBytes(context, bytes, mediaType);
}
