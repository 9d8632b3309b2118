import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { zipSync } from 'fflate';
import { z } from 'zod';
import { InfrastructureError, InputError, messageOf } from '../../support/errors.js';
import { type Access, addressOf, askForJson } from './http.js';

const LIMIT_MS = 20_000;
const UPLOAD_LIMIT_MS = 120_000;

const Slot = z.object({
  stereotype: z.record(z.string(), z.unknown()),
  session: z.object({ sessionId: z.string() }).nullish(),
});
const GridNode = z.object({
  uri: z.string(),
  availability: z.string(),
  maxSessions: z.number().optional(),
  slots: z.array(Slot),
});
const Status = z.object({ value: z.object({ nodes: z.array(GridNode).optional() }) });

export type GridNode = z.infer<typeof GridNode>;

/** The nodes that are up. Nothing if the server is not a Grid, but a WebDriver server such as Appium. */
export async function readNodes(access: Access): Promise<GridNode[] | undefined> {
  const remedy = 'Give the address of a running Selenium Grid 4 or Appium server, with its base path if it has one.';
  const answer = await askForJson(access, { path: '/status', limitMs: LIMIT_MS }).catch((error: unknown) => {
    throw error instanceof InputError ? error : new InfrastructureError(`${messageOf(error)}\n${remedy}`);
  });
  const status = Status.safeParse(answer).data;
  if (!status) throw new InfrastructureError(`${addressOf(access.connection)} is not a WebDriver server. ${remedy}`);
  return status.value.nodes?.filter(({ availability }) => availability.toUpperCase() === 'UP');
}

/** The host and port of the node that has a session, if a Grid says so. */
export async function nodeOfSession(access: Access, sessionId: string): Promise<string | undefined> {
  const nodes = await readNodes(access).catch(() => undefined);
  const node = nodes?.find(({ slots }) => slots.some(({ session }) => session?.sessionId === sessionId));
  return node?.uri.replace(/^\w+:\/\/([^/]*@)?|\/$/g, '');
}

/** Where the session's node has put the file. Nothing if the server takes no uploads, as Appium itself does not. */
export async function uploadToNode(access: Access, sessionId: string, file: string): Promise<string | undefined> {
  const zipped = Buffer.from(zipSync({ [basename(file)]: readFileSync(file) }, { level: 0 }));
  // A Grid refuses JSON that does not name its character set.
  const body = new Blob([JSON.stringify({ file: zipped.toString('base64') })], {
    type: 'application/json; charset=utf-8',
  });
  const request = { path: `/session/${sessionId}/se/file`, body, limitMs: UPLOAD_LIMIT_MS };
  const answer = await askForJson(access, request).catch(() => undefined);
  return z.object({ value: z.string() }).safeParse(answer).data?.value;
}
