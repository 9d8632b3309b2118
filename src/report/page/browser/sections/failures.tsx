import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { whyKnown } from '../../../known-wording.js';
import type { PageCheck } from '../../page-data.js';
import { CheckDetail } from '../check-detail.js';
import { count, shortList } from '../format.js';
import { Fold, useFirst } from '../parts/controls.js';
import { CheckName, CheckPill, EvidenceTag } from '../parts/marks.js';
import { groupBy, isProblem, markOf, rankOf, type Some, useReport } from '../report.js';
import { checkLink } from '../route.js';

const FIRST_SHOWN = 12;
const FIRST_OPEN = 2;

/** One card for a check on all the profiles where it ended the same way, and one for all that broke for one reason. */
export function Failures(): JSX.Element {
  const { run, changesOf } = useReport();
  const groups = useMemo(() => {
    const isNew = (check: PageCheck): number => Number(changesOf(check).some(({ kind }) => kind === 'newly-failing'));
    const problems = run.checks.filter(isProblem).sort((a, b) => rankOf(a) - rankOf(b) || isNew(b) - isNew(a));
    return [...groupBy(problems, (check) => `${markOf(check)} ${check.status === 'broken' ? check.reason : check.id}`)];
  }, [run]);
  const [shown, more] = useFirst(groups, FIRST_SHOWN);
  return (
    <div class="stack close">
      {shown.map(([key, checks], index) => (
        <Failure key={key} checks={checks} isOpen={index < FIRST_OPEN && !checks[0].known} />
      ))}
      {more}
    </div>
  );
}

function Failure({ checks, isOpen }: { checks: Some<PageCheck>; isOpen: boolean }): JSX.Element {
  const [first, ...others] = checks;
  const ids = new Set(checks.map(({ id }) => id));
  const [linked, more] = useFirst(others, FIRST_SHOWN);
  const summary = (
    <>
      <CheckPill check={first} />
      <span class="grow">
        {ids.size > 1 ? (
          <b>{count(ids.size, 'check')}, for one reason</b>
        ) : (
          <CheckName id={first.id} title={first.title} />
        )}
        <small class="gist">{first.known ? whyKnown(first.known) : first.reason}</small>
      </span>
      <span class="muted">{shortList([...new Set(checks.map(({ profile }) => profile))], 1)}</span>
      {checks.every(({ evidence }) => evidence === first.evidence) && <EvidenceTag check={first} />}
    </>
  );
  return (
    <Fold look="failure card" summary={summary} isOpen={isOpen}>
      <CheckDetail check={first} />
      {others.length > 0 && (
        <p class="links">
          <span class="muted">Also:</span>
          {linked.map((check) => (
            <a href={checkLink(check)}>
              {check.id} on {check.profile}
            </a>
          ))}
          {more}
        </p>
      )}
    </Fold>
  );
}
