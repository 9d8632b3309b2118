import { checkRecord, hostRecord, runRecord } from './records.js';

/** A run on four levels, out of order. are the same on all; each other check differs in a way of its own. */
export function runOnLevels() {
  const devices = [30, 26, 27, 28].map((apiLevel) => ({ ...hostRecord, apiLevel, profile: `host-api${apiLevel}` }));
  const checks = devices.flatMap(({ apiLevel, profile }) => {
    const observations = [{ name: 'size', actual: apiLevel === 26 ? '1' : '<b>2</b>', expected: '1' }];
    const tooOld = { reason: `Needs API 28 or newer; the device has ${apiLevel}.` };
    return [
      checkRecord('A-1', 'passed', { durationMs: apiLevel }),
      checkRecord('A-2', apiLevel === 28 ? 'failed' : 'passed'),
      checkRecord('A-3', 'observed', { observations }),
      apiLevel < 28 ? checkRecord('A-4', 'skipped', tooOld) : checkRecord('A-4', 'passed'),
      checkRecord('A-5', 'passed', { expectedByLevel: [apiLevel === 26 ? 'old' : 'new'] }),
      checkRecord('A-6', 'skipped', { reason: `Not on ${profile}.` }),
    ].map((check) => ({ ...check, profile }));
  });
  return runRecord(checks, { devices });
}
