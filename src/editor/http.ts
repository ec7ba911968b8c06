import { readFile } from 'node:fs/promises';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { dirname, join } from 'node:path';
import { Input, Refusal } from './input';

export const MAX_REQUEST_BYTES = 256 * 1024;
const MAX_CONNECTIONS = 128;
const REQUEST_TIMEOUT_MS = 20_000;

const PAGE_FOLDER = join(dirname(require.resolve('zonewarden/package.json')), 'dist', 'editor');
const FILES: ReadonlyMap<string, readonly [name: string, type: string]> = new Map([
  ['/', ['index.html', 'text/html']],
  ['/main.js', ['main.js', 'text/javascript']],
  ['/style.css', ['style.css', 'text/css']],
  ['/icon.svg', ['icon.svg', 'image/svg+xml']],
]);

const HEADERS = {
  'content-security-policy': [
    "default-src 'none'",
    ...['script', 'style', 'img', 'connect'].map((kind) => `${kind}-src 'self'`),
    ...['base-uri', 'form-action', 'frame-ancestors', 'trusted-types'].map((kind) => `${kind} 'none'`),
    "require-trusted-types-for 'script'",
  ].join('; '),
  'cross-origin-opener-policy': 'same-origin',
  'cross-origin-resource-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
  'referrer-policy': 'same-origin',
  'cache-control': 'no-store',
};

export interface Site {
  origins(): readonly URL[];
  /** Throws a Refusal to turn the request down. `body` reads it, so that a stranger's is never read. */
  answer(route: string, token: string, body: () => Promise<Input>): Promise<unknown>;
  log(text: string): void;
}

function send(response: ServerResponse, status: number, type: string, body: string | Buffer): void {
  response.writeHead(status, { ...HEADERS, 'content-type': `${type}; charset=utf-8` }).end(body);
}

async function readBody(request: IncomingMessage): Promise<Input> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size > MAX_REQUEST_BYTES) throw new Refusal(413, `A request has at most ${MAX_REQUEST_BYTES} bytes.`);
    chunks.push(chunk);
  }
  try {
    return new Input(JSON.parse(Buffer.concat(chunks).toString()));
  } catch {
    throw new Refusal(400, 'The request is not a JSON object.');
  }
}

async function serve(site: Site, request: IncomingMessage, response: ServerResponse): Promise<void> {
  const { method, url = '', headers } = request;
  const origins = site.origins();
  // Another site can point its own name at this address.
  if (!origins.some(({ host }) => host === headers.host?.toLowerCase()))
    throw new Refusal(403, 'The editor is not served under this name. Set editor-url to use it.');
  const file = method === 'GET' ? FILES.get(url) : undefined;
  if (file) return send(response, 200, file[1], await readFile(join(PAGE_FOLDER, file[0])));
  if (method !== 'POST' || !url.startsWith('/api/')) throw new Refusal(404, 'There is nothing here.');
  if (!origins.some(({ origin }) => origin === headers.origin))
    throw new Refusal(403, "Only the editor's own page may ask this.");
  const token = headers.authorization?.replace(/^Bearer /, '') ?? '';
  const answer = await site.answer(url.slice('/api/'.length), token, () => readBody(request));
  send(response, 200, 'application/json', JSON.stringify(answer));
}

export function createWebServer(site: Site): Server {
  const server = createServer({ requestTimeout: REQUEST_TIMEOUT_MS }, (request, response) => {
    serve(site, request, response).catch((error: Error) => {
      if (request.socket.destroyed) return;
      if (!(error instanceof Refusal)) site.log(`The editor met an error: ${error.stack}`);
      const { status, message } =
        error instanceof Refusal
          ? error
          : new Refusal(500, 'That met an error. The console has the details.');
      request.resume();
      send(response, status, 'application/json', JSON.stringify({ error: message }));
    });
  });
  server.maxConnections = MAX_CONNECTIONS;
  return server;
}
