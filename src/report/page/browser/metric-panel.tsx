import type { JSX } from 'preact';
import { hasHistory, TrendChart } from './charts/trend-chart.js';
import { commitName, date, number, shortList } from './format.js';
import { MetricFacts, MetricValue } from './metric-facts.js';
import { Fold } from './parts/controls.js';
import { MetricPill, Profile } from './parts/marks.js';
import { Panel } from './parts/panel.js';
import { ProfileLinks } from './parts/profile-links.js';
import { Table } from './parts/table.js';
import { type Metric, useReport } from './report.js';
import { checkLink, metricLink } from './route.js';
import { ContestDetail } from './versus/contests.js';

interface MetricPanelProps {
  name: string;
  profile: string | null;
  close: () => void;
}

export function MetricPanel({ name, profile, close }: MetricPanelProps): JSX.Element {
  const { run, metrics } = useReport();
  if (run.versus) {
    return (
      <Panel title={name} close={close}>
        <ContestDetail name={name} />
      </Panel>
    );
  }
  const all = metrics.filter((each) => each.name === name);
  const metric = all.find((each) => each.profile === (profile ?? each.profile));
  return (
    <Panel title={name} close={close}>
      {metric ? (
        <MetricDetail metric={metric} />
      ) : (
        <p>This run did not measure that metric{profile && ` on ${profile}`}.</p>
      )}
      <ProfileLinks
        links={all.map((each) => ({
          profile: each.profile,
          link: metricLink(each),
          look: each.change?.verdict,
          isCurrent: each === metric,
        }))}
      />
    </Panel>
  );
}

function MetricDetail({ metric }: { metric: Metric }): JSX.Element {
  const { profile, check, samples, unit, change, trend } = metric;
  const rows = (useReport().trends?.runs ?? []).flatMap(({ id, startedAt, commit }, index) => {
    const centre = trend?.centres[index] ?? null;
    return centre === null ? [] : [[id, date(startedAt), commit ? commitName(commit) : 'not known', number(centre)]];
  });
  return (
    <>
      <p class="links">
        <MetricValue metric={metric} />
        {change && <MetricPill change={change} />}
        <Profile name={profile} />
        {check !== undefined && <a href={checkLink({ id: check, profile })}>Measured by {check}</a>}
      </p>
      {hasHistory(trend) && <TrendChart trend={trend} height={280} />}
      <MetricFacts metric={metric} />
      {trend?.band && (
        <p>
          Noise band: about 95% of runs {trend.moved && 'before the move '}fell between {number(trend.band.low)} and{' '}
          {number(trend.band.high)} {unit}.
        </p>
      )}
      {samples.length > 0 && <p>Samples in this run: {shortList(samples.map(number), 200)}.</p>}
      {hasHistory(trend) && (
        <Fold summary="Every run, as a table">
          <Table headings={['Run', 'Started', 'Commit', `Median, ${unit}`]} rows={rows.reverse()} />
        </Fold>
      )}
    </>
  );
}
