import { mkdirSync, rmSync } from 'node:fs';
import { delimiter, dirname } from 'node:path';
import { createInterface } from 'node:readline';
import { parseLogLine } from '../../measure/logcat.js';
import { Channel, type Frame } from '../../support/channel.js';
import { Child } from '../../support/child.js';
import { messageOf } from '../../support/errors.js';
import { plainFrames } from '../../support/java-frames.js';
import { within } from '../../support/wait.js';
import type { HostRuntime } from '../../toolchain/host-runtime.js';
import { SYNTHESIZER_ACCESS } from '../../toolchain/soundbank.js';
import type { DeviceFiles } from './device-files.js';
import { prepareDelayMs } from './faults.js';
import { FrameStats } from './frame-stats.js';
import { hiddenApiSetting } from './hidden-api-setting.js';
import type { LogBuffer } from './log-buffer.js';
import type { InstalledPackage } from './package-manager.js';
import { DISPLAY } from './properties.js';
import type { Switchboard } from './switchboard.js';

const REQUEST_LIMIT_MS = 90_000;
const OPENED_PACKAGES = ['io', 'lang', 'lang.reflect', 'net', 'nio', 'security', 'text', 'util'];
const FATAL_SIGNAL = /^# +(SIG[A-Z]+) \((0x[\da-f]+)\) at pc=/;

/** What a process asks of the device on behalf of its app. */
export interface ServiceRequest {
  id: number;
  command: 'bind' | 'transact';
  process: string;
}

type Incoming =
  | ServiceRequest
  | { command: 'log'; tid: number; level: string; tag: string; text: string }
  | { command: 'frame'; window: string; row: string };

export interface ProcessEnvironment {
  runtime: HostRuntime;
  files: DeviceFiles;
  log: LogBuffer;
  switchboard: Switchboard;
  faults: string[];
  properties: Map<string, string>;
  settings: Map<string, string>;
}

/** One process of an app: a JVM that runs its class files on the framework. */
export class AppProcess {
  readonly pid: number;
  readonly frames: FrameStats;
  /** Says whether the process was killed on request. */
  readonly ended: Promise<boolean>;
  hasCrashedNatively = false;
  private readonly child: Child;
  private readonly channel: Promise<Channel<Incoming>>;
  private killed = false;
  private hasDrawn = false;

  constructor(
    readonly name: string,
    readonly app: InstalledPackage,
    private readonly environment: ProcessEnvironment,
    private readonly onServiceRequest: (frame: Frame<ServiceRequest>) => Promise<Frame<object>>,
  ) {
    this.frames = new FrameStats(environment.runtime.apiLevel);
    const link = environment.switchboard.expect();
    const folder = environment.files.toHostPath(`/data/data/${app.packageName}/${link.ticket.slice(0, 8)}`);
    mkdirSync(folder, { recursive: true });
    const env = { DROIDPROOF_TICKET: link.ticket };
    this.child = new Child(environment.runtime.java, this.javaArguments(folder), { cwd: folder, env });
    this.pid = this.child.process.pid ?? 0;
    for (const input of [this.child.process.stdout, this.child.process.stderr]) {
      createInterface({ input }).on('line', (line) => this.logNativeOutput(line));
    }
    this.channel = link.socket.then((socket) => new Channel<Incoming>(socket, (frame) => void this.receive(frame)));
    this.ended = this.child.exited.then(() => {
      link.cancel();
      if (this.hasDrawn) environment.runtime.archive.learnFrom(folder);
      rmSync(folder, { recursive: true, force: true });
      return this.killed;
    });
  }

  async request<Reply = object>(message: object, bytes?: Buffer): Promise<Frame<Reply>> {
    const died = this.ended.then(() => Promise.reject(this.child.failure(`The process ${this.name} has died`)));
    const asked = this.channel.then((channel) => channel.request<Reply & { error?: string }>(message, bytes));
    const reply = await within(REQUEST_LIMIT_MS, this.name, Promise.race([asked.catch(() => died), died]));
    if (reply.message.error !== undefined) throw new Error(reply.message.error);
    return reply;
  }

  async kill(): Promise<void> {
    this.killed = true;
    await this.child.stop('SIGKILL');
    await this.ended;
  }

  private async receive({ message, bytes }: Frame<Incoming>): Promise<void> {
    if (message.command === 'log') {
      const text = plainFrames(message.text.split('\n')).join('\n');
      this.environment.log.write({ pid: this.pid, tid: message.tid }, message.level, message.tag, text);
    } else if (message.command === 'frame') {
      this.hasDrawn = true;
      this.frames.add(`${this.app.packageName}/${message.window}`, message.row);
    } else {
      const reply = await this.onServiceRequest({ message, bytes }).catch((error: unknown) => ({
        message: { error: messageOf(error) },
        bytes: undefined,
      }));
      (await this.channel).send({ ...reply.message, replyTo: message.id }, reply.bytes);
    }
  }

  private logNativeOutput(line: string): void {
    const { log } = this.environment;
    const [, signal, number] = FATAL_SIGNAL.exec(line) ?? [];
    const native = parseLogLine(line);
    if (signal) {
      this.hasCrashedNatively = true;
      // The JVM's crash report, in the words of Android's.
      log.write(this, 'F', 'libc', `Fatal signal ${Number(number)} (${signal}) in pid ${this.pid} (${this.name})`);
    } else if (native) {
      log.write(native, native.level, native.tag, native.text);
    } else if (line.trim()) {
      log.write(this, 'W', 'System.err', line);
    }
  }

  private javaArguments(folder: string): string[] {
    const { runtime, files, switchboard, faults, properties } = this.environment;
    const settings = {
      port: switchboard.port,
      process: this.name,
      apiLevel: runtime.apiLevel,
      apk: this.app.hostPath,
      classes: this.app.classes,
      permissions: this.app.permissions.file,
      targetSdk: this.app.targetSdk,
      hiddenApiPolicy: hiddenApiSetting(this.environment.settings, runtime.apiLevel, this.app.targetSdk),
      root: files.root,
      system: runtime.systemFolder,
      natives: runtime.nativesFolder,
      soundbank: runtime.soundbank,
      screen: DISPLAY.qualifiers,
      faults: faults.join(','),
      prepareDelayUs: Math.round(1000 * prepareDelayMs(faults)),
      properties: JSON.stringify(Object.fromEntries(properties)),
    };
    return [
      ...OPENED_PACKAGES.map((name) => `--add-opens=java.base/java.${name}=ALL-UNNAMED`),
      ...['--add-opens=java.base/jdk.internal.access=ALL-UNNAMED', '--enable-native-access=ALL-UNNAMED'],
      SYNTHESIZER_ACCESS,
      // Quick to start, small, and with no compiler or collector threads to disturb the frames.
      ...['-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC', '-Xms128m', '-Xmx768m', '-XX:-UsePerfData'],
      // Otherwise new classes and code set off full collections, which on a busy machine stop the app for half a second.
      ...['-XX:MetaspaceSize=512m', '-XX:ReservedCodeCacheSize=240m'],
      ...runtime.archive.javaOptions,
      ...['-XX:-CreateCoredumpOnCrash', `-Djava.io.tmpdir=${folder}`, `-Djna.tmpdir=${folder}`],
      '-Drobolectric.useRealDrawTraversals=true',
      ...['-Drobolectric.offline=true', `-Drobolectric.dependency.dir=${dirname(runtime.frameworkJar)}`],
      ...[`-Dorg.bytedeco.javacpp.cachedir=${runtime.ffmpegFolder}`, '-Dorg.bytedeco.javacpp.maxPhysicalBytes=0'],
      ...Object.entries(settings).map(([name, value]) => `-Ddroidproof.${name}=${value}`),
      ...['-cp', [...runtime.classPath, this.app.classes].join(delimiter), 'dev.droidproof.host.boot.Launcher'],
    ];
  }
}
