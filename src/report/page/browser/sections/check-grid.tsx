import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { PageCheck } from '../../page-data.js';
import { duration, number } from '../format.js';
import { useFirst } from '../parts/controls.js';
import { CheckName, EvidenceTag, Icon, Profile } from '../parts/marks.js';
import { moveByArrows } from '../parts/table.js';
import { countMarks, groupBy, markOf, useReport, worstOf } from '../report.js';
import { checkLink } from '../route.js';
import { areaNamer, type CheckGroup, groupChecks, type Results } from './check-groups.js';

/** How many cells are drawn before the reader asks for more. It is what keeps a large run quick. */
const FIRST_CELLS = 1500;
/** Up to this many checks, or profiles, there is room to spell everything out. */
const [FEW_CHECKS, FEW_PROFILES] = [30, 3];

/** Past this many, their names stand upright. */
const MANY_PROFILES = 6;

interface GridProps {
  rows: Results[];
  profiles: string[];
  isFiltered: boolean;
}

/** Checks by profile, folded into their suites, and those into their areas. */
export function CheckGrid({ rows, profiles, isFiltered }: GridProps): JSX.Element {
  const { resultsById } = useReport();
  // From all the checks, so that a filter does not change a name.
  const areaOf = useMemo(() => areaNamer([...resultsById.values()]), [resultsById]);
  const groups = useMemo(() => groupChecks(rows, areaOf), [rows]);
  const [toggled, setToggled] = useState<string[]>([]);
  const areAllOpen = isFiltered || rows.length <= FEW_CHECKS;
  const linesOf = (group: CheckGroup, _: number, siblings: CheckGroup[]): JSX.Element[] => {
    const { key, suites, checks } = group;
    const startsOpen = areAllOpen || (suites ? group.hasProblem : siblings.length === 1);
    const isOpen = startsOpen !== toggled.includes(key);
    const toggle = (): void =>
      setToggled(toggled.includes(key) ? toggled.filter((other) => other !== key) : [...toggled, key]);
    const heading = (
      <GroupRow key={`group ${key}`} {...{ group, profiles, isOpen, toggle }} isTabStop={group === groups[0]} />
    );
    if (!isOpen) return [heading];
    const inside =
      suites?.flatMap(linesOf) ??
      checks.map((results) => <CheckRow key={`check ${results[0].id}`} results={results} profiles={profiles} />);
    return [heading, ...inside];
  };
  const headings = groups.reduce((sum, { suites = [] }) => sum + 1 + suites.length, 0);
  const [shown, more] = useFirst(
    groups.flatMap(linesOf),
    Math.max(Math.ceil(FIRST_CELLS / (profiles.length + 12)), headings),
  );
  return (
    <>
      <div class="scroller tall">
        <table
          class={`grid ${profiles.length > FEW_PROFILES ? 'dense' : 'roomy'} ${profiles.length > MANY_PROFILES ? 'upright' : ''}`}
          aria-label="Checks by profile"
          onKeyDown={moveByArrows}
        >
          <thead>
            <tr>
              <th scope="col">Check</th>
              {profiles.map((name) => (
                <th scope="col">
                  <Profile name={name} />
                </th>
              ))}
            </tr>
          </thead>
          <tbody>{shown}</tbody>
        </table>
      </div>
      {more}
    </>
  );
}

interface GroupProps {
  group: CheckGroup;
  profiles: string[];
  isOpen: boolean;
  isTabStop: boolean;
  toggle: () => void;
}

function GroupRow({ group: { name, checks, suites }, profiles, isOpen, isTabStop, toggle }: GroupProps): JSX.Element {
  const cells = useMemo(() => {
    const byProfile = groupBy(checks.flat(), ({ profile }) => profile);
    return profiles.map((profile) => (
      <GroupCell checks={byProfile.get(profile)} isRoomy={profiles.length <= FEW_PROFILES} />
    ));
  }, [checks]);
  return (
    <tr class={suites ? 'suite area' : 'suite'}>
      <th scope="row">
        <button type="button" aria-expanded={isOpen} tabIndex={isTabStop ? 0 : -1} onClick={toggle}>
          {name} <span class="muted">{number(checks.length)}</span>
        </button>
      </th>
      {cells}
    </tr>
  );
}

function GroupCell({ checks, isRoomy }: { checks: Results | undefined; isRoomy: boolean }): JSX.Element {
  if (!checks) return <td />;
  const counts = countMarks(checks);
  if (!isRoomy)
    return <Cell check={worstOf(checks)} label={counts.map(([mark, amount]) => `${amount} ${mark}`).join(', ')} />;
  return (
    <td>
      <span class="tally">
        <span class="share">
          {counts.map(([mark, amount]) => (
            <span class={mark} style={{ flexGrow: amount }} />
          ))}
        </span>
        {counts.map(([mark, amount]) => (
          <span class={mark}>
            <Icon look={mark} label={mark} /> {amount}
          </span>
        ))}
      </span>
    </td>
  );
}

function CheckRow({ results, profiles }: { results: Results; profiles: string[] }): JSX.Element {
  const byProfile = groupBy(results, ({ profile }) => profile);
  const checks = profiles.map((profile) => byProfile.get(profile)?.[0]);
  const [first = results[0], ...others] = checks.filter((check) => check !== undefined);
  return (
    <tr>
      <th scope="row">
        <a href={checkLink(worstOf([first, ...others]))} tabIndex={-1} title={first.title}>
          <CheckName id={first.id} title={first.title} />
        </a>
      </th>
      {checks.map((check) => {
        if (!check) return <td />;
        return profiles.length > FEW_PROFILES ? (
          <Cell check={check} label={`${check.id} ${markOf(check)}`} />
        ) : (
          <RoomyCell check={check} />
        );
      })}
    </tr>
  );
}

function Cell({ check, label }: { check: PageCheck; label: string }): JSX.Element {
  const mark = markOf(check);
  return (
    <td class={mark}>
      <a class={`icon ${mark}`} href={checkLink(check)} tabIndex={-1} title={`${check.profile}: ${label}`} />
    </td>
  );
}

function RoomyCell({ check }: { check: PageCheck }): JSX.Element {
  const mark = markOf(check);
  return (
    <td>
      <a class="result" href={checkLink(check)} tabIndex={-1}>
        <span class={mark}>
          <Icon look={mark} /> {mark}
        </span>
        <EvidenceTag check={check} />
        {check.durationMs > 0 && <span class="muted">{duration(check.durationMs)}</span>}
      </a>
    </td>
  );
}
