import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { listenOnLoopback } from '../../src/support/ports.js';

/**
 * A proxy that passes nothing on. It notes each request, answers plain ones by `answer`, which gives a status, a body and
 * headers, and refuses tunnels. With `credentials` it first asks for them, as real ones do.
 */
export async function startMockProxy(answer = () => [404, ''], credentials) {
  const seen = [];
  const isLetIn = ({ headers }) => !credentials || headers['proxy-authorization'] === `Basic ${btoa(credentials)}`;
  const server = createServer(async (request, response) => {
    const sent = await buffer(request);
    if (!isLetIn(request)) return void response.writeHead(407, { 'proxy-authenticate': 'Basic realm="mock"' }).end();
    seen.push(`${request.method} ${request.url}`);
    const [status, body, headers] = answer(request, sent);
    response.writeHead(status, headers).end(body.constructor === Object ? JSON.stringify(body) : body);
  });
  server.on('connect', (request, socket) => {
    if (isLetIn(request)) seen.push(`CONNECT ${request.url}`);
    const status = isLetIn(request) ? '403 Forbidden' : '407 Who\r\nProxy-Authenticate: Basic realm="mock"';
    socket.on('error', () => undefined).end(`HTTP/1.1 ${status}\r\nContent-Length: 0\r\nConnection: close\r\n\r\n`);
  });
  const user = credentials ? `${credentials.split(':').map(encodeURIComponent).join(':')}@` : '';
  const url = `http://${user}127.0.0.1:${await listenOnLoopback(server)}`;
  const env = { HTTP_PROXY: url, HTTPS_PROXY: url, http_proxy: url, https_proxy: url, NO_PROXY: '', no_proxy: '' };
  return { url, env, seen, close: () => server.close().closeAllConnections() };
}
