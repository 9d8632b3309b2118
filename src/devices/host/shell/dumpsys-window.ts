import { type Command, lines, operands } from './command.js';

/** Of each section, only the lines that droidproof and Appium read. There is no lock screen. */
export const dumpsysWindow: Command = (args, { system: { apiLevel, apps }, out }) => {
  const app = apps.foreground?.app;
  const component = app && `${app.packageName}/${app.launchActivity}`;
  const title = apps.crashDialog ? `Application Error: ${apps.crashDialog}` : component;
  const record = `ActivityRecord{0 u0 ${component} t1}`;
  const focusedApp = apiLevel >= 30 ? record : `AppWindowToken{0 token=Token{0 ${record}}}`;
  const focus = [
    `  mCurrentFocus=${title ? `Window{0 u0 ${title}}` : 'null'}`,
    `  mFocusedApp=${component ? focusedApp : 'null'}`,
  ];
  const dream = '    mShowingDream=false mDreamingLockscreen=false';
  // From API 29 each display has a focus and a policy of its own.
  const isByDisplay = apiLevel >= 29;
  const sections = [
    { name: 'policy', heading: 'POLICY STATE', body: [...(isByDisplay ? [] : [dream]), ...keyguard(apiLevel)] },
    { name: 'displays', heading: 'DISPLAY CONTENTS', body: isByDisplay ? [...focus, dream] : [] },
    { name: 'windows', heading: 'WINDOWS', body: isByDisplay ? [] : focus },
  ];
  const [wanted] = operands(args);
  const chosen = sections.filter(({ name }) => wanted === undefined || wanted === name || wanted === name[0]);
  if (chosen.length === 0) return out(`Bad window command, or no windows match: ${wanted}\nUse -h for help.\n`);
  for (const { name, heading, body } of chosen) {
    out(lines([`WINDOW MANAGER ${heading} (dumpsys window ${name})`, ...body]));
  }
};

function keyguard(apiLevel: number): string[] {
  const monitor = ['      KeyguardStateMonitor', '        mIsShowing=false', '        mInputRestricted=false'];
  return [
    ...['    KeyguardServiceDelegate', '      showing=false'],
    ...(apiLevel < 34 ? ['      showingAndNotOccluded=false'] : []),
    '      inputRestricted=false',
    ...(apiLevel < 37 ? monitor : []),
  ];
}
