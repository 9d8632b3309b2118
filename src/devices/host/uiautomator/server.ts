import { randomUUID } from 'node:crypto';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { Duplex } from 'node:stream';
import { text } from 'node:stream/consumers';
import { messageOf } from '../../../support/errors.js';
import { deferred, type Deferred } from '../../../support/wait.js';
import type { Display } from '../display.js';
import { type RequestBody, sessionRoutes } from './routes.js';
import { WebDriverError } from './webdriver-error.js';

export const UIAUTOMATOR_PORT = 6790;
export const UIAUTOMATOR_PACKAGE = 'io.appium.uiautomator2.server';
export const UIAUTOMATOR_RUNNER = `${UIAUTOMATOR_PACKAGE}.test/androidx.test.runner.AndroidJUnitRunner`;

/** Stands where Appium's on-device server would: the same routes, over the real view tree. It is reached only by adb. */
export class UiAutomatorServer {
  private readonly http = createServer((request, response) => void this.respond(request, response));
  private readonly connections = new Set<Duplex>();
  private running?: Deferred<void>;
  private session?: { id: string; routes: ReturnType<typeof sessionRoutes> };

  constructor(
    private readonly display: Display,
    private readonly properties: Map<string, string>,
  ) {}

  get isRunning(): boolean {
    return this.running !== undefined;
  }

  /** Resolves when the server has stopped. */
  start(): Promise<void> {
    this.stop();
    this.running = deferred();
    return this.running.promise;
  }

  stop(): void {
    this.running?.resolve();
    this.running = undefined;
    this.session = undefined;
    for (const connection of this.connections) connection.end();
  }

  accept(connection: Duplex): void {
    this.connections.add(connection.on('close', () => this.connections.delete(connection)));
    this.http.emit('connection', connection);
  }

  private async respond(request: IncomingMessage, response: ServerResponse): Promise<void> {
    let value: unknown;
    try {
      const body = JSON.parse((await text(request)) || '{}') as RequestBody;
      value = await this.route(request.method ?? '', request.url?.replace(/\/$/, '') ?? '', body, response);
    } catch (error) {
      const known = error instanceof WebDriverError ? error : new WebDriverError('unknown error', messageOf(error));
      response.statusCode = known.status;
      value = { error: known.code, message: known.message, stacktrace: '' };
    }
    response.setHeader('content-type', 'application/json');
    response.end(JSON.stringify({ sessionId: this.session?.id ?? null, value: value ?? null }));
  }

  private route(method: string, path: string, body: RequestBody, response: ServerResponse): unknown {
    if (path === '/status') return { ready: true, message: 'UiAutomator2 Server is ready to accept commands' };
    if (path === '/sessions') return this.session ? [{ id: this.session.id }] : [];
    if (path === '/session' && method === 'POST') {
      this.session = { id: randomUUID(), routes: sessionRoutes(this.display, this.properties) };
      return { sessionId: this.session.id, capabilities: {} };
    }
    const [, id, rest = ''] = /^\/session\/([^/]+)(.*)$/.exec(path) ?? [];
    if (!this.session || id !== this.session.id) {
      throw new WebDriverError('invalid session id', `The session identified by ${id} is not known`);
    }
    if (method === 'DELETE' && rest === '') return void response.once('finish', () => this.stop());
    for (const [pattern, route] of Object.entries(this.session.routes)) {
      const match = new RegExp(`^${pattern}$`).exec(`${method} ${rest}`);
      if (match) return route(body, ...match.slice(1));
    }
    throw new WebDriverError('unknown command', `The host device does not implement ${method} ${rest}`);
  }
}
