import { Bridge } from '../../bridge/bridge.js';
import { FixtureCrash } from '../../bridge/java-exception.js';
import type { DeviceInfo } from '../../devices/device-info.js';
import type { DeviceLink, DeviceLog } from '../../devices/link.js';
import { crashOf, type LogLine } from '../../measure/logcat.js';
import { noteAddedCall } from '../../spec/additions.js';
import { refuseLeftover, unowned } from '../../spec/check.js';
import { InfrastructureError } from '../../support/errors.js';
import { poll } from '../../support/wait.js';

const CRASH_LIMIT_MS = 5000;
/** What ExitOnCrash.java logs, ahead of the exception, if that passed through a user's probe. */
const CRASH_PLACE = /^Uncaught at (.+)/;

/** A worker's hold on its device: the connection to the fixture, and the log. */
export class LeasedDevice {
  connection?: Bridge;
  /** The log as it was last read, which is all there is of a device that has gone. */
  linesSeen: readonly LogLine[] = [];
  private deviceLog?: DeviceLog;

  constructor(
    readonly info: DeviceInfo,
    readonly link: DeviceLink,
    private readonly bridgeToken: string,
  ) {}

  close(): void {
    this.connection?.close();
    this.deviceLog?.close();
  }

  async lines(): Promise<readonly LogLine[]> {
    return (this.linesSeen = (await this.deviceLog?.lines()) ?? []);
  }

  /** Gives the fixture a new process. */
  async restart(): Promise<void> {
    (await this.connect()).close();
    await this.connect();
  }

  /** Brings the fixture back if it has gone. */
  async connect(): Promise<Bridge> {
    this.deviceLog ??= await this.link.followLog();
    if (this.connection?.isOpen) return this.connection;
    this.connection?.retire();
    // A process that has just crashed can hold its socket open for a while.
    let stream = this.connection ? undefined : await this.link.openBridge();
    if (!stream) {
      await this.link.launchFixture();
      stream = await this.link.openBridge();
    }
    if (!stream) throw new InfrastructureError(`The fixture on ${this.info.id} started, and then went away.`);
    const explainLoss = (pid: number): Promise<Error> => unowned(() => this.explainLoss(pid));
    this.connection = await Bridge.connect(stream, this.bridgeToken, explainLoss, {
      before: refuseLeftover,
      afterAdded: noteAddedCall,
    });
    return this.connection;
  }

  private async explainLoss(pid: number): Promise<Error> {
    const findCrash = async (): Promise<string | undefined> => crashOf(await this.lines(), pid);
    const how = await poll(findCrash, Boolean, CRASH_LIMIT_MS).catch(() => undefined);
    if (how) return new FixtureCrash(how, placeOfCrash(this.linesSeen, pid));
    return new InfrastructureError(
      `The connection to the fixture on ${this.info.id} was lost, and its log shows no crash.`,
    );
  }
}

function placeOfCrash(lines: readonly LogLine[], pid: number): string | undefined {
  const own = lines.filter((line) => line.pid === pid && line.tag === 'droidproof');
  return own.map(({ text }) => CRASH_PLACE.exec(text)?.[1]).find(Boolean);
}
