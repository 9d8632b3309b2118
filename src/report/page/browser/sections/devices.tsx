import type { JSX } from 'preact';
import type { DeviceRecord } from '../../../../record/run-record.js';
import { describeCalibration } from '../../../wording.js';
import { shortList } from '../format.js';
import { useFirst } from '../parts/controls.js';
import { Profile } from '../parts/marks.js';
import { Table } from '../parts/table.js';
import { groupBy, useReport } from '../report.js';

const KINDS: Record<DeviceRecord['kind'], string> = {
  host: 'embedded host device',
  emulator: 'emulator',
  phone: 'phone',
  remote: 'remote device',
};

export function Devices(): JSX.Element {
  const { devices, notes = [], machine } = useReport().run;
  const [profiles, moreProfiles] = useFirst([...groupBy(devices, ({ profile }) => profile)], 10);
  const [shownNotes, moreNotes] = useFirst(notes, 10);
  const rows = profiles.map(([profile, copies]) => {
    const [{ kind, model, gpu, fingerprint, apiLevel, faults = [] }] = copies;
    const [slowest] = copies.flatMap(({ calibration }) => calibration ?? []).sort((a, b) => b.frameMs - a.frameMs);
    return [
      <Profile name={profile} />,
      <>
        {[KINDS[kind], model, gpu && `GPU ${gpu}`, ...faults.map((fault) => `fault ${fault}`)]
          .filter(Boolean)
          .join(', ')}
        <small>{fingerprint}</small>
        {slowest && (
          <small>
            {copies.length > 1 ? 'Calibration of the slowest' : 'Calibration'}: {describeCalibration(slowest)}. Limits
            on time allow for it.
          </small>
        )}
      </>,
      apiLevel,
      shortList(
        copies.map(({ id }) => id),
        4,
      ),
    ];
  });
  return (
    <div class="card">
      <Table headings={['Profile', 'Device', 'API', 'Serials']} rows={rows} />
      {moreProfiles}
      {(machine || notes.length > 0) && (
        <ul class="notes foot">
          {machine && (
            <li>
              Run from {machine.processor}. Just after the run, other programs were using{' '}
              {Math.round(machine.load * 100)}% of it.
            </li>
          )}
          {shownNotes.map((note) => (
            <li class="strong">{note}</li>
          ))}
        </ul>
      )}
      {moreNotes}
    </div>
  );
}
