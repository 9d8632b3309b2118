import type { Response } from 'undici';
import { InfrastructureError, InputError, messageOf } from '../../support/errors.js';
import { request, type RequestOptions } from '../../support/request.js';
import { withoutSecrets } from '../../support/secret.js';
import type { Seat } from './seat.js';

const MOST_BYTES = 16 * 1024 * 1024;
const QUOTED_CHARACTERS = 300;

/** Where a farm is, and what it takes to be let in. */
export type Access = Pick<Seat, 'connection' | 'secrets'> & Pick<RequestOptions, 'isDirect'>;

export interface Credentials {
  user: string;
  key: string;
}

/** WebdriverIO's own `user` and `key` options would make it guess a cloud's host, and would show in its logs. */
export function accessTo(url: URL, credentials?: Credentials): Access {
  const protocol = url.protocol === 'https:' ? 'https' : 'http';
  const port = Number(url.port || (protocol === 'https' ? 443 : 80));
  const connection = { protocol, hostname: url.hostname, port, path: url.pathname.replace(/\/*$/, '') || '/' } as const;
  if (!credentials) return { connection, secrets: [] };
  const { user, key } = credentials;
  const token = Buffer.from(`${user}:${key}`).toString('base64');
  const secrets = [...new Set([token, key || user, encodeURIComponent(key || user)])];
  return { connection: { ...connection, headers: { Authorization: `Basic ${token}` } }, secrets };
}

/** With no credentials in it. */
export function addressOf({ protocol, hostname, port, path }: Seat['connection'], rest = ''): string {
  return `${new URL(`${protocol}://${hostname}:${port}`).origin}${path.replace(/\/$/, '')}${rest}`;
}

export interface JsonRequest {
  path?: string;
  body?: FormData | Blob;
  limitMs: number;
  /** What to do about a refusal of the credentials. */
  remedy?: string;
}

/** A server may quote the request in its answer, so no error carries a secret, or a cause that could. */
export async function askForJson({ connection, secrets, isDirect }: Access, question: JsonRequest): Promise<unknown> {
  const {
    path,
    body,
    limitMs,
    remedy = 'Put the user and password in the URL, as http://USER:PASSWORD@HOST.',
  } = question;
  const address = addressOf(connection, path);
  const failure = (what: string, said: string): InfrastructureError => {
    const hidden = withoutSecrets(said, secrets);
    return new InfrastructureError(`${address} ${what}${hidden && ': '}${hidden.slice(0, QUOTED_CHARACTERS)}`);
  };
  let response: Response;
  let text: string;
  try {
    const method = body ? 'POST' : 'GET';
    response = await request(address, {
      method,
      body,
      limitMs,
      isDirect,
      headers: connection.headers,
      redirect: 'manual',
    });
    text = await readText(response);
  } catch (error) {
    throw error instanceof InputError ? error : failure('did not answer', messageOf(error));
  }
  if ([401, 403].includes(response.status)) throw failure(`refused access (${response.status}). ${remedy}`, '');
  if (!response.ok) throw failure(`answered ${response.status}`, text);
  try {
    return JSON.parse(text);
  } catch {
    throw failure('did not answer in JSON', text);
  }
}

async function readText({ body }: Response): Promise<string> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of (body ?? []) as AsyncIterable<Uint8Array>) {
    if ((size += chunk.length) > MOST_BYTES) throw new Error('the answer is over the limit of 16 MiB');
    chunks.push(chunk);
  }
  return Buffer.concat(chunks).toString();
}
