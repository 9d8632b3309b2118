import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { levelDifferences } from '../../level-differences.js';
import { CheckPanel } from './check-panel.js';
import { commitName, date, duration } from './format.js';
import { MetricPanel } from './metric-panel.js';
import { highlightsOf, isEmpty } from './overview/highlights.js';
import { Overview, overviewTitle } from './overview/overview.js';
import { isProblem, useReport } from './report.js';
import { useRoute } from './route.js';
import { type CheckFilter, NO_FILTER } from './sections/check-filter.js';
import { Checks } from './sections/checks.js';
import { Devices } from './sections/devices.js';
import { Failures } from './sections/failures.js';
import { Levels } from './sections/levels.js';
import { Metrics } from './sections/metrics.js';
import { hasMatrix, StateMatrix } from './sections/state-matrix.js';
import { Verdict } from './sections/verdict.js';
import { ThemeContext, useThemeChoice } from './theme.js';
import { Contests } from './versus/contests.js';

export function App(): JSX.Element {
  const report = useReport();
  const { run } = report;
  const [theme, toggleTheme] = useThemeChoice();
  const [filter, setFilter] = useState<CheckFilter>(NO_FILTER);
  const differences = useMemo(() => levelDifferences(run), [run]);
  const highlights = useMemo(() => highlightsOf(run.checks), [run]);
  // Preact skips an element that it has already drawn, so a change of filter draws only the checks.
  const drawn = useMemo(
    () => ({
      verdict: <Verdict showOnly={(mark) => setFilter({ ...NO_FILTER, mark })} />,
      failures: run.checks.some(isProblem) && <Failures />,
      overview: !isEmpty(highlights) && <Overview all={highlights} />,
      levels: differences !== undefined && <Levels {...{ differences }} />,
      matrix: hasMatrix(report) && <StateMatrix />,
      metrics: run.metrics.length > 0 && (run.versus ? <Contests /> : <Metrics />),
      devices: run.devices.length > 0 && <Devices />,
    }),
    [report],
  );
  const sections: [id: string, title: string, content: JSX.Element | false][] = [
    // They are what `versus` is run for.
    ['metrics', 'Metrics', run.versus !== undefined && drawn.metrics],
    ['failures', 'Failures', drawn.failures],
    ['overview', overviewTitle(highlights), drawn.overview],
    ['levels', 'Between API levels', drawn.levels],
    ['checks', 'Checks', run.checks.length > 0 && <Checks filter={filter} setFilter={setFilter} />],
    ['matrix', 'MediaPlayer states', drawn.matrix],
    ['metrics', 'Metrics', !run.versus && drawn.metrics],
    ['devices', 'Devices', drawn.devices],
  ];
  const shown = sections.filter(([, , content]) => content);
  return (
    <ThemeContext.Provider value={theme}>
      <header class="bar">
        <a class="brand" href="#verdict">
          droidproof
        </a>
        <nav aria-label="Sections">
          {shown.map(([id, title]) => (
            <a href={`#${id}`}>{title}</a>
          ))}
        </nav>
        <button
          type="button"
          class="quiet"
          onClick={toggleTheme}
          aria-label={`Use the ${theme === 'dark' ? 'light' : 'dark'} theme`}
        >
          <span class="icon theme" />
        </button>
      </header>
      <main>
        <RunFacts />
        {drawn.verdict}
        {shown.map(([id, title, content]) => (
          <section key={id} id={id} aria-labelledby={`${id}-title`}>
            <h2 id={`${id}-title`}>{title}</h2>
            {content}
          </section>
        ))}
      </main>
      <Panels />
    </ThemeContext.Provider>
  );
}

function RunFacts(): JSX.Element {
  const { id, startedAt, durationMs, commit, shard, selection, parts } = useReport().run;
  const facts = [
    `Run ${id}`,
    date(startedAt),
    durationMs !== undefined && duration(durationMs),
    commit && `commit ${commitName(commit)}${commit.branch ? ` on ${commit.branch}` : ''}`,
    shard && `shard ${shard.index} of ${shard.count}`,
    parts && `merged from ${parts.length} runs`,
    selection && `only ${selection}`,
  ];
  return (
    <ul class="facts" id="verdict">
      {facts.map((fact) => fact && <li>{fact}</li>)}
    </ul>
  );
}

/** Apart from the sections, so that opening one does not draw them again. */
function Panels(): JSX.Element | null {
  const [route, close] = useRoute();
  const [check, metric, profile] = [route.get('check'), route.get('metric'), route.get('profile')];
  if (check !== null) return <CheckPanel id={check} profile={profile} close={close} />;
  return metric === null ? null : <MetricPanel name={metric} profile={profile} close={close} />;
}
