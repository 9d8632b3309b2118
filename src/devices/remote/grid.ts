import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Child } from '../../support/child.js';
import { InfrastructureError } from '../../support/errors.js';
import { LOOPBACK } from '../../support/ports.js';
import type { Teardown } from '../../support/teardown.js';
import { gaveUp, poll } from '../../support/wait.js';
import { temporaryFolder } from '../../toolchain/cache.js';
import { findJdk } from '../../toolchain/jdk.js';
import { seleniumCommand } from '../../toolchain/selenium.js';
import type { DeviceOptions } from '../fleet/connect.js';
import { freePortOn, type GridAddress } from './grid-address.js';
import { type GridNode, readNodes } from './grid-client.js';
import { addressOf } from './http.js';
import { type ServedDevice, serveDevices } from './served-devices.js';

const START_LIMIT_MS = 120_000;
/** After this much silence a node frees its device. An open bridge is never silent. */
const ABANDONED_SECONDS = 120;

export interface RelayNode {
  device: string;
  profile: string;
  url: string;
  child: Child;
}

export interface Grid {
  url: string;
  /** Absent when the hub is someone else's. */
  hub?: Child;
  nodes: RelayNode[];
  /** Lasts as long as the Grid does. */
  logFolder: string;
}

/** Puts each device behind a relay node of its own, and returns once the hub lists them all. */
export async function startGrid(address: GridAddress, options: DeviceOptions): Promise<Grid> {
  const { progress, teardown } = options;
  const url = addressOf(address.hub.connection);
  if (!address.isOwnHub && !(await readHub(address))) {
    throw new InfrastructureError(`${url} is not a Selenium Grid. Give --hub the address of a Grid 4 hub.`);
  }
  const folder = temporaryFolder('grid');
  teardown.add(folder.remove);
  const jdk = findJdk();
  const selenium = new Selenium(await seleniumCommand(jdk, progress), address, folder.path, teardown);
  const hub = address.isOwnHub ? selenium.startHub() : undefined;
  const devices = await serveDevices(options, folder.path, jdk);
  const nodes = await progress.step('Starting the Grid’s nodes', async () => {
    const started = await Promise.all(devices.map((device, index) => selenium.startNode(`node-${index + 1}`, device)));
    await awaitRegistration(address, started, hub);
    return started;
  });
  return { url, hub, nodes, logFolder: folder.path };
}

class Selenium {
  constructor(
    private readonly command: string[],
    private readonly address: GridAddress,
    private readonly folder: string,
    private readonly teardown: Teardown,
  ) {}

  startHub(): Child {
    return this.start('hub', 'hub', this.address.hub.connection.port, {
      // A request for a node that has died is refused at once, not queued for five minutes.
      distributor: { 'reject-unsupported-caps': true, 'healthcheck-interval': 10 },
    });
  }

  async startNode(name: string, { info, appiumPort, stereotype }: ServedDevice): Promise<RelayNode> {
    const { host, hub } = this.address;
    const port = await freePortOn(host);
    const child = this.start('node', name, port, {
      node: {
        ...{ 'detect-drivers': false, 'selenium-manager': false, 'grid-url': addressOf(hub.connection) },
        ...{ 'session-timeout': ABANDONED_SECONDS, 'register-cycle': 1, 'heartbeat-period': 10 },
      },
      relay: {
        ...{ url: `http://${LOOPBACK}:${appiumPort}`, 'status-endpoint': '/status', 'protocol-version': 'HTTP/1.1' },
        configs: ['1', JSON.stringify(stereotype)],
      },
    });
    return { device: info.id, profile: info.profile, url: `http://${host}:${port}`, child };
  }

  private start(role: 'hub' | 'node', name: string, port: number, tables: Record<string, object>): Child {
    const { host, hub, eventPort } = this.address;
    const bus = (offset: number): string => `tcp://${hub.connection.hostname}:${eventPort + offset}`;
    const file = join(this.folder, `${name}.toml`);
    const common = {
      server: { host, port, 'bind-host': true },
      events: { publish: bus(0), subscribe: bus(1), bind: role === 'hub' },
      logging: { tracing: false },
    };
    writeFileSync(file, toml({ ...common, ...tables }));
    this.teardown.signal.throwIfAborted();
    const [java = '', ...args] = this.command;
    const env = { SE_AVOID_STATS: 'true', SE_OFFLINE: 'true' };
    const child = new Child(java, [...args, role, '--config', file], {
      env,
      logFile: join(this.folder, `${name}.log`),
    });
    this.teardown.add(() => child.stop());
    return child;
  }
}

/** JSON's strings, numbers, booleans and arrays are also TOML's. */
function toml(tables: Record<string, object>): string {
  const rows = (table: object): string[] =>
    Object.entries(table).map(([key, value]) => `${key} = ${JSON.stringify(value)}`);
  return Object.entries(tables)
    .flatMap(([name, table]) => [`[${name}]`, ...rows(table), ''])
    .join('\n');
}

/** The nodes reach their hub with no proxy, so it is asked in the same way. */
function readHub({ hub }: GridAddress): Promise<GridNode[] | undefined> {
  return readNodes({ ...hub, isDirect: true });
}

async function awaitRegistration(address: GridAddress, nodes: RelayNode[], ownHub?: Child): Promise<void> {
  const { hub, eventPort } = address;
  const areListed = async (): Promise<boolean> => {
    if (ownHub && !ownHub.isRunning) throw ownHub.failure('The hub could not start');
    for (const { child, device } of nodes)
      if (!child.isRunning) throw child.failure(`The node of ${device} could not start`);
    const listed = (await readHub(address).catch(() => undefined)) ?? [];
    return nodes.every(({ url }) => listed.some(({ uri }) => uri === url));
  };
  if (await poll(areListed, Boolean, START_LIMIT_MS, 250)) return;
  const hint = `Its event bus must be on ports ${eventPort} and ${eventPort + 1} (see --event-port), and it must reach ${nodes[0]?.url}`;
  throw gaveUp(START_LIMIT_MS, `${addressOf(hub.connection)} to list the nodes. ${hint}`);
}
