import type { JSX } from 'preact';
import { hasRun } from '../../../record/run-record.js';
import { describeKnown } from '../../known-wording.js';
import type { PageAttempt, PageCheck } from '../page-data.js';
import { Attachments } from './attachments/attachments.js';
import { duration, runName } from './format.js';
import { MetricValue } from './metric-facts.js';
import { Command } from './parts/command.js';
import { Fold, Text } from './parts/controls.js';
import { Table } from './parts/table.js';
import { type Report, useReport } from './report.js';
import { rerunCommand, versusCommand } from './rerun.js';
import { checkLink, metricLink } from './route.js';

/** Everything that is known of one check on one profile. */
export function CheckDetail({ check }: { check: PageCheck }): JSX.Element {
  const report = useReport();
  const { id, profile, observations = [], attempts = [] } = check;
  const metrics = report.metrics.filter((metric) => metric.check === id && metric.profile === profile);
  const { run } = report;
  const command = run.versus ? versusCommand(run, run.versus, check) : rerunCommand(check, report.deviceOf(check));
  const known = describeKnown(check);
  return (
    <>
      {known !== undefined && <Text label="Known failure">{known}</Text>}
      {check.reason !== undefined && <Text label="Reason">{check.reason}</Text>}
      <ul class="facts">
        <li>
          <a href={checkLink(check)}>
            {id} on {profile}
          </a>
        </li>
        {factsOf(check, report).map((fact) => (
          <li>{fact}</li>
        ))}
      </ul>
      {command && <Command text={command} />}
      {observations.length > 0 && (
        <Table
          headings={['Observed, not judged', 'Actual', 'Expected']}
          rows={observations.map(({ name, actual, expected }) => [name, actual, expected])}
        />
      )}
      <Leavings of={check} />
      {metrics.length > 0 && (
        <div class="figures">
          {metrics.map((metric) => (
            <a href={metricLink(metric)}>
              <small>{metric.name}</small>
              <MetricValue metric={metric} />
            </a>
          ))}
        </div>
      )}
      {attempts.map((attempt, index) => (
        <Fold
          summary={`Try ${index + 1} of ${attempts.length + 1}: ${attempt.status} on ${attempt.device}`}
          isOpen={check.reason === undefined && index === 0}
        >
          {attempt.reason !== undefined && <Text label="Reason">{attempt.reason}</Text>}
          <Leavings of={attempt} />
        </Fold>
      ))}
    </>
  );
}

/** What one try left behind. */
function Leavings({ of: { status, attachments = [], trace } }: { of: PageAttempt }): JSX.Element {
  return (
    <>
      <Attachments all={attachments} />
      {status === 'failed' && !attachments.some(({ name }) => name === 'logcat') && (
        <p class="muted">No logcat lines were recorded for this check.</p>
      )}
      {trace !== undefined && (
        <Fold summary="Stack trace">
          <Text label="Stack trace">{trace}</Text>
        </Fold>
      )}
    </>
  );
}

function factsOf(check: PageCheck, { evidenceMeanings, failingSince, changesOf, trends, run }: Report): string[] {
  const { device, durationMs, file, apiLevels, evidence } = check;
  const since = failingSince(check);
  const [first, lastPassed] = [trends?.runs[since?.run ?? -1], trends?.runs[since?.lastPassed ?? -1]];
  const facts = [
    device,
    durationMs > 0 && duration(durationMs),
    file,
    apiLevels,
    hasRun(check) && `Evidence: ${evidenceMeanings[evidence]}`,
    first && (first === trends?.runs.at(-1) ? 'First failed in this run' : `Failing since ${runName(first)}`),
    first && (lastPassed ? `Last passed in ${runName(lastPassed)}` : 'History has never seen it pass'),
    ...changesOf(check).flatMap(({ values = [] }) =>
      values.map(({ name, from }) => (run.versus ? `${name} is ${from} on the base` : `${name} was ${from}`)),
    ),
  ];
  return facts.filter((fact) => typeof fact === 'string');
}
