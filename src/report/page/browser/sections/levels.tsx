import type { JSX } from 'preact';
import type { LevelDifference } from '../../../level-differences.js';
import type { PageCheck } from '../../page-data.js';
import { count } from '../format.js';
import { Fold, useFirst } from '../parts/controls.js';
import { CheckName, EvidenceTag, Icon } from '../parts/marks.js';
import { Table } from '../parts/table.js';
import { markOf } from '../report.js';
import { checkLink } from '../route.js';

type Difference = LevelDifference<PageCheck>;

const FIRST_ROWS = 30;
const KINDS: [Difference['kind'], words: string][] = [
  ['result', 'with another result or observed value'],
  ['reach', 'skipped on some levels'],
  ['expectation', 'with one result, for expecting what each level does'],
];

/** Just the checks that are not the same on every API level of the run. */
export function Levels({ differences }: { differences: Difference[] }): JSX.Element {
  const folds = KINDS.flatMap(([kind, words]) => {
    const own = differences.filter((difference) => difference.kind === kind);
    if (own.length === 0) return [];
    return (
      <Fold summary={`${count(own.length, 'check')} ${words}`} isOpen={kind !== 'expectation'}>
        <Differences differences={own} />
      </Fold>
    );
  });
  return (
    <div class="card levels">
      {folds.length > 0 ? folds : <p class="nothing">Every check ended alike on each level.</p>}
    </div>
  );
}

function Differences({ differences }: { differences: Difference[] }): JSX.Element {
  const [shown, more] = useFirst(differences, FIRST_ROWS);
  const rows = shown.map(({ variants }) => [
    <CheckName id={variants[0]?.check.id ?? ''} title={variants[0]?.check.title} />,
    variants.map(({ where, check, details }) => (
      <div class="variant">
        <a href={checkLink(check)}>{where}</a>
        <div>
          <span class={markOf(check)}>
            <Icon look={markOf(check)} /> {markOf(check)}
          </span>{' '}
          <EvidenceTag check={check} />
          {details.map((detail) => (
            <small>{detail}</small>
          ))}
        </div>
      </div>
    )),
  ]);
  return (
    <>
      <Table headings={['Check', 'By level']} rows={rows} />
      {more}
    </>
  );
}
