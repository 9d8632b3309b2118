import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { percentile } from '../../../../measure/statistics.js';
import { DistributionChart } from '../charts/distribution-chart.js';
import { changeOf, count, matches, number } from '../format.js';
import { Search, useFirst } from '../parts/controls.js';
import { Pill } from '../parts/marks.js';
import { Table } from '../parts/table.js';
import { useReport } from '../report.js';
import { checkLink, metricLink } from '../route.js';
import { describeBasis, describeLevels } from './differences.js';
import { histogramOf } from './histogram.js';
import { Interval } from './interval.js';
import { type Contest, contestsOf, lookOf, standingOf } from './sides.js';

const FIRST_SHOWN = 12;
const RANKS = { Least: 0, 'Lower quartile': 25, Median: 50, 'Upper quartile': 75, Most: 100 };

/** Each metric of a `versus` run: its two distributions, and its interval. */
export function Contests(): JSX.Element {
  const report = useReport();
  const all = useMemo(() => contestsOf(report), [report]);
  const [query, setQuery] = useState('');
  const found = all.filter(({ change }) =>
    matches(query, `${change.name} ${change.check ?? ''} ${standingOf(change)}`),
  );
  const [shown, more] = useFirst(found, FIRST_SHOWN);
  return (
    <div class="stack close">
      <div class="toolbar bare">
        <Search label="Search metrics" value={query} set={setQuery} />
        <span class="muted" role="status">
          {found.length < all.length && `${number(found.length)} of `}
          {count(all.length, 'metric')}
        </span>
      </div>
      {shown.map((contest) => (
        <article key={contest.change.name} class="card contest">
          <div>
            <h3>
              <a href={metricLink(contest.change)}>
                {contest.change.name.split(/(?<=\.)/).map((part) => [part, <wbr />])}
              </a>
            </h3>
            <Standing contest={contest} />
          </div>
          <Distributions contest={contest} height={124} />
          <Surety contest={contest} />
        </article>
      ))}
      {more}
      <p class="muted">
        The upright line in a distribution is its typical value. A metric is the same if it has not moved, and its
        interval is within the shaded band. A pair of processes is one observation, so an interval can be wider than the
        samples suggest.
      </p>
    </div>
  );
}

/** For the panel of one metric. */
export function ContestDetail({ name }: { name: string }): JSX.Element {
  const report = useReport();
  const contest = useMemo(() => contestsOf(report).find(({ change }) => change.name === name), [report, name]);
  if (!contest) return <p>This run did not measure that metric.</p>;
  const { change, base, candidate } = contest;
  const rows = Object.entries({ Base: base, Candidate: candidate }).map(([side, samples]) => [
    side,
    number(samples.length),
    ...Object.values(RANKS).map((rank) => samples.length > 0 && `${number(percentile(samples, rank))} ${change.unit}`),
  ]);
  return (
    <>
      <div>
        <Standing contest={contest} />
      </div>
      <Distributions contest={contest} height={280} />
      <Surety contest={contest} />
      <Table headings={['Side', 'Samples', ...Object.keys(RANKS)]} rows={rows} />
      {change.check !== undefined && (
        <p>
          <a href={checkLink({ id: change.check, profile: change.profile })}>Measured by {change.check}</a>
        </p>
      )}
    </>
  );
}

function Standing({ contest: { change } }: { contest: Contest }): JSX.Element {
  return (
    <>
      <p class="links">
        {changeOf(change) && <span class="value">{changeOf(change)?.size}</span>}
        <Pill look={lookOf(change)} words={standingOf(change)} />
      </p>
      <p class="notes">{describeLevels(change)}</p>
    </>
  );
}

function Distributions({ contest, height }: { contest: Contest; height: number }): JSX.Element {
  const histogram = useMemo(() => histogramOf(contest), [contest]);
  const { base, candidate, change } = contest;
  if (base.length + candidate.length === 0) return <p class="unavailable">Neither side has a sample.</p>;
  const samples = `${count(base.length, 'sample')} on the base and ${number(candidate.length)} on the candidate`;
  return (
    <div class="distributions">
      <DistributionChart label={`${change.name}: the spread of ${samples}`} {...{ contest, histogram, height }} />
      <small>
        {samples}
        {histogram.leftOut > 0 && `; ${count(histogram.leftOut, 'lies', 'lie')} beyond the axis`}
      </small>
    </div>
  );
}

function Surety({ contest }: { contest: Contest }): JSX.Element {
  return (
    <div class="surety">
      <Interval contest={contest} />
      {changeOf(contest.change)?.range}
      <small>{describeBasis(contest.change)}</small>
    </div>
  );
}
