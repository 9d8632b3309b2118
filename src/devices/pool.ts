import type { ReadyDevice } from './fleet.js';

/** Lends each device to one worker at a time. */
export class Pool {
  private readonly free: ReadyDevice[];
  private readonly waiting: { profile: string; grant: (device: ReadyDevice) => void }[] = [];

  constructor(devices: ReadyDevice[]) {
    this.free = [...devices];
  }

  lease(profile: string): Promise<ReadyDevice> {
    const device = take(this.free, ({ info }) => info.profile === profile);
    return device ? Promise.resolve(device) : new Promise((grant) => this.waiting.push({ profile, grant }));
  }

  release(device: ReadyDevice): void {
    const next = take(this.waiting, ({ profile }) => profile === device.info.profile);
    if (next) next.grant(device);
    else this.free.push(device);
  }
}

function take<T>(items: T[], wanted: (item: T) => boolean): T | undefined {
  const index = items.findIndex(wanted);
  return index < 0 ? undefined : items.splice(index, 1)[0];
}
