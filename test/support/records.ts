export const hostRecord = { id: '127.0.0.1:40101', profile: 'host-api37', kind: 'host', apiLevel: 37 };

export function checkRecord(id, status, more = {}) {
  const reason = status === 'passed' || status === 'observed' ? {} : { reason: `why ${id} is ${status}` };
  const common = {
    title: `title of ${id}`,
    profile: hostRecord.profile,
    device: hostRecord.id,
    evidence: 'aosp',
    durationMs: 3,
  };
  return { id, status, ...common, ...reason, ...more };
}

export function runRecord(checks, more = {}) {
  const head = { format: 1, id: '20261218-195800-ab12', startedAt: '2026-12-18T19:58:00Z', complete: true };
  return { ...head, devices: [hostRecord], checks, metrics: [], ...more };
}
