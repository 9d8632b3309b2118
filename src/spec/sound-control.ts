import { JavaException } from '../bridge/java-exception.js';
import type { DeviceInfo } from '../devices/device-info.js';
import { FIXTURE_PACKAGE, RECORD_AUDIO } from '../devices/fixture-app.js';
import { nanosToMs } from '../measure/probe-rows.js';
import type { SoundCapture } from '../measure/sound/captures.js';
import { CONTROL_TONE, type HeardControl, judgeControl } from '../measure/sound/control-verdict.js';
import { probes } from './android.js';
import { currentCheck } from './check.js';
import { needs, skip } from './requirements.js';
import { CAPTURE_INTERVAL_MS, followRecording, takeCaptures } from './sound-recording.js';

/** An output that was on standby takes a while to wake, and Bluetooth longest. */
const CONTROL_LIMIT_MS = 2000;
const MOST_TRIES = 2;

const controls = new WeakMap<DeviceInfo, Promise<HeardControl | string>>();
const refusedOnce = new WeakSet<DeviceInfo>();

/** What the session's control tone showed, or in words why the device cannot be heard. The first call plays it. */
export function controlOfSession(): Promise<HeardControl | string> {
  const { info } = currentCheck().device;
  let control = controls.get(info);
  if (!control) {
    controls.set(info, (control = playControl()));
    // A check that ends, or a fixture that dies, while it plays says nothing of the device.
    control.then(
      (heard) => typeof heard === 'string' && forgetFirstRefusal(info),
      () => controls.delete(info),
    );
  }
  return control;
}

/** One busy spell is not to cost a session all its checks of sound, so the next check asks again. */
function forgetFirstRefusal(info: DeviceInfo): void {
  if (!refusedOnce.has(info)) controls.delete(info);
  refusedOnce.add(info);
}

/** Skips the check, with the reason, on a device that cannot be heard. */
export async function soundControl(): Promise<HeardControl> {
  await needs('sound-capture');
  const control = await controlOfSession();
  return typeof control === 'string' ? skip(`The device cannot be heard: ${control}.`) : control;
}

/** Before a player is blamed for silence: the device may have been muted since. */
export async function requireStillHeard(): Promise<void> {
  controls.delete(currentCheck().device.info);
  await soundControl();
}

async function playControl(tries = MOST_TRIES): Promise<HeardControl | string> {
  const control = await playOnce().catch(explainRefusal);
  return typeof control === 'string' && tries > 1 ? playControl(tries - 1) : control;
}

async function playOnce(): Promise<HeardControl | string> {
  const { hertz, amplitude, durationMs } = CONTROL_TONE;
  const recorder = await probes.SoundRecorder.new(CAPTURE_INTERVAL_MS);
  try {
    const [sampleRate, session] = await Promise.all([probes.SoundRecorder.sampleRate(), recorder.session()]);
    const tone = await probes.ControlTone.new(session, hertz, amplitude, durationMs);
    const playedAtMs = nanosToMs(await tone.play());
    const captures: SoundCapture[] = [];
    const judge = (): HeardControl | string => judgeControl(captures, sampleRate, playedAtMs);
    const fetchAll = async (): Promise<SoundCapture[]> => (captures.push(...(await takeCaptures(recorder))), captures);
    await followRecording(fetchAll, () => typeof judge() !== 'string', CONTROL_LIMIT_MS);
    await tone.close();
    return judge();
  } finally {
    await recorder.close();
  }
}

function explainRefusal(error: unknown): string {
  if (!(error instanceof JavaException)) throw error;
  // Visualizer gives no other sign of a missing permission.
  return /Cannot initialize Visualizer/.test(error.message)
    ? `it refused a Visualizer (${error.javaMessage}). Allow the microphone, or run: adb shell pm grant ${FIXTURE_PACKAGE} ${RECORD_AUDIO}`
    : `a control tone ended in ${error.message}`;
}
