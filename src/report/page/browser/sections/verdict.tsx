import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { describeFocus } from '../../../wording.js';
import type { KnownMarks } from '../../../../record/run-record.js';
import { DOUBTFUL_PASS } from '../../../../regression/verdict.js';
import { count, number, shortList } from '../format.js';
import { useFirst } from '../parts/controls.js';
import { Icon, type Look } from '../parts/marks.js';
import { countMarks, groupBy, type Mark, type Report, useReport } from '../report.js';
import { answerOf } from '../versus/answer.js';
import { Differences } from '../versus/differences.js';
import { Changes } from './changes.js';
import { type News, NEWS_KINDS, newsOf } from './news.js';

export function Verdict({ showOnly }: { showOnly: (mark: Mark) => void }): JSX.Element {
  const report = useReport();
  const news = useMemo(() => newsOf(report), [report]);
  const { versus } = report.run;
  const { look, headline, summary } = versus
    ? answerOf(report, versus)
    : { ...headlineOf(report, news), summary: describe(report, news) };
  return (
    <section class={`verdict card ${look}`} aria-labelledby="headline">
      <div class="verdict-head">
        <span class="emblem">
          <Icon look={look} />
        </span>
        <div>
          <h1 id="headline">{headline}</h1>
          <p>{summary}</p>
        </div>
        <div class="counts">
          {countMarks(report.run.checks).map(([mark, amount]) => (
            <a class={`pill ${mark}`} href="#checks" onClick={() => showOnly(mark)}>
              <Icon look={mark} />
              {number(amount)} {mark}
            </a>
          ))}
        </div>
      </div>
      {versus ? <Differences news={news} versus={versus} /> : <Changes news={news} />}
      <Cautions />
    </section>
  );
}

/** A pass is not shown in green while something looks worse, or is no longer looked at. */
function headlineOf(
  { verdict: { outcome, headline }, comparison }: Report,
  news: News[],
): { look: Look; headline: string } {
  if (outcome === 'failed' && comparison?.verdict === 'regressed') return { look: outcome, headline: 'Regressed' };
  const hasDoubts =
    headline === DOUBTFUL_PASS || (outcome === 'passed' && news.some(({ kind }) => NEWS_KINDS[kind][2]));
  return hasDoubts ? { look: 'inconclusive', headline: DOUBTFUL_PASS } : { look: outcome, headline };
}

function describe({ run, comparison }: Report, news: News[]): string {
  if (run.checks.length === 0) return 'This run has no checks, so it says nothing about any device.';
  if (!comparison) return 'There is no earlier run to compare with, so this run cannot show a regression.';
  const { base, compared, metrics, verdict } = comparison;
  if (compared.checks + compared.metrics === 0) return 'Nothing here could be compared with an earlier run.';
  const found = [...groupBy(news, ({ kind }) => kind)].map(
    ([kind, items]) => `${count(items.length, 'checks' in items[0] ? 'check' : 'metric')} ${NEWS_KINDS[kind][1]}`,
  );
  const opening =
    verdict === 'regressed' ? [] : [verdict === 'inconclusive' ? 'no new regression found' : 'no new regression'];
  const open = metrics.filter((metric) => metric.verdict === 'inconclusive').length;
  const doubt = open > 0 ? ` Inconclusive: ${number(open)} of ${count(metrics.length, 'metric')}.` : '';
  return `Against ${count(base.length, 'earlier run')}: ${[...opening, ...found].join(', ')}.${doubt}`;
}

/** What a reader must know before trusting the verdict. */
function Cautions(): JSX.Element | null {
  const { run, comparison, profiles, isHost } = useReport();
  const [unlike, more] = useFirst(comparison?.unlike ?? [], 3);
  const hosts = profiles.filter(isHost);
  // The comparison of two sides names the candidate's faults itself.
  const faults = run.versus ? [] : [...new Set(run.devices.flatMap((device) => device.faults ?? []))];
  const undecided = [...new Set(run.checks.filter(({ status }) => status === 'inconclusive').map(({ id }) => id))];
  const having = (mark: keyof KnownMarks, words: string): string | false => {
    const ids = [...new Set(run.checks.filter((check) => check[mark]).map(({ id }) => id))];
    return ids.length > 0 && `${shortList(ids, 5)} ${words}`;
  };
  const slow = run.devices.filter(({ calibration }) => calibration && calibration.frameMs >= 2 * calibration.refreshMs);
  const cautions: [string, string | false][] = [
    [
      'Ended early',
      (!run.complete || run.error !== undefined) && (run.error ?? 'The run stopped before it had reached every check.'),
    ],
    ['Inconclusive', undecided.length > 0 && `${shortList(undecided, 5)} ran, but could not tell right from wrong.`],
    ['Fails otherwise', having('unlikeKnown', 'failed, and not as known-failures.json says.')],
    ['Passes now', having('wasKnown', 'passed where known-failures.json says otherwise. Remove or narrow the entry.')],
    ['Known failures', having('known', 'failed as known-failures.json says, which does not fail the run.')],
    ...(run.only ?? []).map((focus): [string, string] => ['Left out', `${describeFocus(focus)}.`]),
    [
      'Host evidence',
      hosts.length > 0 &&
        `${shortList(hosts, 3)} ran on the embedded host device: AOSP's code on a JVM, not an emulator or a phone. Its results say nothing about a system image or a device.`,
    ],
    ['Faults injected', faults.length > 0 && `${faults.join(', ')}. The device was told to get these wrong.`],
    [
      'Slow device',
      slow.length > 0 &&
        `${shortList([...new Set(slow.map(({ profile }) => profile))], 3)} drew at half the display's rate or less. Limits on time and on dropped frames allow for that; Devices has the figures.`,
    ],
    ...unlike.map((sentence): [string, string] => ['Not like for like', sentence]),
  ];
  const items = cautions.flatMap(([label, text]) =>
    text === false ? (
      []
    ) : (
      <div>
        <dt>{label}</dt>
        <dd>{text}</dd>
      </div>
    ),
  );
  return items.length === 0 ? null : (
    <div class="cautions">
      <dl>{items}</dl>
      {more}
    </div>
  );
}
