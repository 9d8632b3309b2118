import { android, device, letPass, nanosToMs, probes, startTimingControl } from 'droidproof';
import { announce, expectNoStall } from '../../specs/support/announcer.js';

const late = (value, more?) => ({ name: 'Lateness', value, atMost: 1000, gross: 600_000, ...more });

/** On the host device the fixture is a process of this machine, so it can be held up to order. */
async function controlThatLost300Ms(options?) {
  const [control, pid] = [await startTimingControl(options), await device.pid()];
  process.kill(pid, 'SIGSTOP');
  await letPass(300).finally(() => process.kill(pid, 'SIGCONT'));
  return control;
}

// Each title begins with the status that the check must get.
describe('A control that was held up', () => {
  it('C-1 passed: within the limit', async () => (await controlThatLost300Ms()).judge(late(1000)));

  it('C-2 inconclusive: a miss that it explains', async () => (await controlThatLost300Ms()).judge(late(1200)));

  it('C-3 failed: that, and a miss that it does not', async () =>
    (await controlThatLost300Ms()).judge(late(1200), late(300_000)));

  it('C-4 failed: a gross miss', async () => (await controlThatLost300Ms()).judge(late(1200, { gross: 1100 })));

  it('C-5 failed: a miss at another time', async () => {
    const toMs = nanosToMs(await android.now());
    await (await controlThatLost300Ms()).judge(late(1200, { during: { fromMs: toMs - 2000, toMs } }));
  });

  it('C-6 inconclusive: an assertion that it explains', async () =>
    (await controlThatLost300Ms({ excusedByMs: 100 })).judge(() => expect(1200).toBeLessThan(1000)));

  it('C-7 failed: a gross assertion', async () =>
    (await controlThatLost300Ms()).judge(() => expect(20).toBeLessThan(10)));

  it('C-8 failed: an assertion with no size', async () =>
    (await controlThatLost300Ms()).judge(async () => expect([40]).toEqual([])));
});

describe('A recorder that fell behind', () => {
  it('C-9 inconclusive: unless the log tells of a stall', async () => {
    const recorder = await probes.FrameRecorder.new();
    await recorder.fallBehind(6000);
    const announcement = await announce('announce-posted', recorder);
    if (announcement.lostReports === 0) throw new Error('No report was lost.');
    await expectNoStall(announcement);
  });
});
