import type { ComponentChildren, JSX } from 'preact';
import { CheckName, Icon } from '../parts/marks.js';
import { markOf, useReport } from '../report.js';
import { checkLink } from '../route.js';
import type { Shown } from './highlights.js';

export const FIRST_ROWS = 4;
export const MOST_CELLS = 60;

/** Runs of neighbours, so that one cell can stand for each. */
export function inCells<Item>(items: readonly Item[]): Item[][] {
  const perCell = Math.ceil(items.length / MOST_CELLS);
  return Array.from({ length: Math.ceil(items.length / perCell) }, (_, cell) =>
    items.slice(cell * perCell, (cell + 1) * perCell),
  );
}

interface CardProps extends Record<'title' | 'figure' | 'meaning' | 'foot', string> {
  more: ComponentChildren;
  children: ComponentChildren;
}

export function Card({ title, figure, meaning, foot, more, children }: CardProps): JSX.Element {
  return (
    <div class="card frames">
      <div class="card-head">
        <h3>{title}</h3>
        <p class="value">
          {figure} <span class="muted">{meaning}</span>
        </p>
      </div>
      <ul>{children}</ul>
      <p class="legend foot">
        <span class="grow">{foot}</span>
        {more}
      </p>
    </div>
  );
}

interface RowProps extends Shown {
  figure: string;
  detail: string;
  children: ComponentChildren;
}

export function Row({ check, name, figure, detail, children }: RowProps): JSX.Element {
  const { profiles } = useReport();
  return (
    <li>
      <a href={checkLink(check)} title={`${check.title}: ${name}`}>
        <span class="what">
          <Icon look={markOf(check)} label={markOf(check)} /> <CheckName id={check.id} title={check.title} />
        </span>
        <b>{figure}</b>
        <span class="cells">{children}</span>
        <small class="detail">{detail}</small>
        {profiles.length > 1 && <small>{check.profile}</small>}
      </a>
    </li>
  );
}
