const FIXTURE = 'dev.droidproof.fixture';
const FIXTURE_WINDOW = `${FIXTURE}/${FIXTURE}.MainActivity`;
const DISMISSES_COVERED_KEYGUARD = 26;
const CLOSES_ANR_DIALOGS = 31;
const HAS_NO_KEYGUARD_MONITOR = 37;

/** The little of Android that readiness asks about. It can stand for an `AdbDevice`, or answer behind real adb. */
export class Machine {
  serial = 'emulator-5554';
  apiLevel = 35;
  gpu = 'swiftshader';
  hasBooted = true;
  hasServices = true;
  /** Window titles, the one in front last. */
  windows = [FIXTURE_WINDOW];
  /** `swipe`, `pin` or nothing. */
  lock;
  /** Requests to dismiss the lock screen that System UI misses, as it is still starting. */
  missedDismissals = 0;
  /** Questions about the user that are answered before its storage has been unlocked. */
  lockedAnswers = 0;
  /** Dumps that dumpsys cuts short after its ten seconds. */
  slowDumps = 0;
  isAsleep = false;
  /** An activity that keeps itself in front, as a set-up wizard does. */
  insistent;
  setProperties = {};
  frames = 1;
  size = 'Physical size: 1080x1920';
  settings = new Map();
  /** The buttons that were pressed in ANR dialogs. */
  pressed = [];

  constructor(state = {}) {
    Object.assign(this, state);
  }

  async run(words) {
    const answer = words[0] === 'dumpsys' && this.slowDumps-- > 0 ? this.cutShort(words) : this.answer(words);
    return { code: answer === undefined ? 127 : 0, stdout: Buffer.from(answer ?? ''), stderr: '' };
  }

  async shell(words) {
    return (await this.run(words)).stdout.toString();
  }

  async transcript(words) {
    const { code, stdout } = await this.run(words);
    return { code, output: stdout.toString() };
  }

  async open() {
    if (!this.windows.includes(FIXTURE_WINDOW)) throw new Error('closed');
    return { destroy: () => undefined };
  }

  async properties() {
    return new Map(Object.entries(this.propertyValues()));
  }

  propertyValues() {
    return {
      'ro.build.version.sdk': String(this.apiLevel),
      'ro.hardware': 'ranchu',
      'ro.product.name': 'sdk_phone64',
      'sys.boot_completed': this.hasBooted ? '1' : '',
      ...this.setProperties,
    };
  }

  answer([program, verb, ...rest]) {
    const answers = {
      getprop: () => lines(Object.entries(this.propertyValues()), ([key, value]) => `[${key}]: [${value}]`),
      'service check': () => `Service ${rest[0]}: ${this.hasServices || rest[0] === 'package' ? '' : 'not '}found\n`,
      'wm size': () => `${this.size}\n`,
      'wm density': () => 'Physical density: 420\n',
      'wm dismiss-keyguard': () => this.dismissKeyguard(),
      'dumpsys SurfaceFlinger': () => `GLES: Google, Translator (${this.gpu === 'host' ? 'NVIDIA' : 'SwiftShader'})\n`,
      'dumpsys window': () => this.dumpWindows(),
      'dumpsys gfxinfo': () => `** Graphics info for pid 7 [${rest[0]}] **\n\nTotal frames rendered: ${this.frames}\n`,
      'am start': () => this.startFixture(),
      'am force-stop': () => this.removeFixture(),
      'am get-started-user-state': () => (this.lockedAnswers-- > 0 ? 'RUNNING_LOCKED\n' : 'RUNNING_UNLOCKED\n'),
      'am broadcast': () => this.closeSystemDialogs(),
      'input keyevent': () => this.press(rest),
      'settings list': () => lines(this.settings, (pair) => pair.join('=')),
      'settings put': () => void this.settings.set(rest[1], rest[2]),
      'settings delete': () => void this.settings.delete(rest[1]),
    };
    if (program === 'setprop') return (this.setProperties[verb] = rest[0]) && '';
    const command = answers[verb ? `${program} ${verb}` : program];
    return command && (command() ?? '');
  }

  cutShort(words) {
    const start = words[1] === 'window' ? this.dumpWindows().split('WINDOW MANAGER POLICY')[0] : '';
    const limit = this.apiLevel < 26 ? 'SERVICE DUMP TIMEOUT' : `SERVICE '${words[1]}' DUMP TIMEOUT (10000ms)`;
    return `${start}\n*** ${limit} EXPIRED ***\n\n`;
  }

  startFixture() {
    if (this.lockedAnswers > 0) return `Error type 3\nError: Activity class {${FIXTURE_WINDOW}} does not exist.\n`;
    this.removeFixture();
    // The system's own windows stay above any activity.
    const above = this.windows.findIndex((title) => !title.includes('/') || title === this.insistent);
    this.windows.splice(above < 0 ? this.windows.length : above, 0, FIXTURE_WINDOW);
    return 'Status: ok\n';
  }

  removeFixture() {
    this.windows = this.windows.filter((title) => title !== FIXTURE_WINDOW);
  }

  dismissKeyguard() {
    const isCovered = this.apiLevel < DISMISSES_COVERED_KEYGUARD && this.windows.includes(FIXTURE_WINDOW);
    if (this.lock === 'swipe' && this.missedDismissals-- <= 0 && !isCovered) this.lock = undefined;
  }

  dumpWindows() {
    const focus = this.windows.length > 0 && !this.isAsleep ? `Window{1a2b u0 ${this.windows.at(-1)}}` : 'null';
    const isLocked = Boolean(this.lock);
    return [
      'WINDOW MANAGER LAST ANR (dumpsys window lastanr)',
      '  mCurrentFocus=Window{9f u0 Application Not Responding: com.long.ago}',
      'WINDOW MANAGER POLICY STATE (dumpsys window policy)',
      this.apiLevel >= HAS_NO_KEYGUARD_MONITOR
        ? `    KeyguardServiceDelegate\n      showing=${isLocked}\n      inputRestricted=${isLocked}`
        : `      KeyguardStateMonitor\n        mIsShowing=${isLocked}\n        mInputRestricted=${isLocked}`,
      `  mCurrentFocus=${focus}\n`,
    ].join('\n');
  }

  closeSystemDialogs() {
    const closes = this.apiLevel >= CLOSES_ANR_DIALOGS ? /^Application (Error|Not Responding)/ : /^Application Error/;
    this.windows = this.windows.filter((title) => !closes.test(title));
  }

  /** The first key leaves touch mode, and puts the focus on the first button. */
  press(keys) {
    if (keys.includes('KEYCODE_WAKEUP')) this.isAsleep = false;
    if (!this.windows.at(-1)?.startsWith('Application Not Responding') || keys.at(-1) !== 'KEYCODE_ENTER') return;
    this.pressed.push(keys.filter((key) => key === 'KEYCODE_DPAD_DOWN').length > 1 ? 'Wait' : 'Close app');
    this.windows.pop();
  }
}

function lines(items, format) {
  return [...items].map((item) => `${format(item)}\n`).join('');
}
