import type { PageCheck } from '../../page-data.js';
import { groupBy, isProblem, type Some } from '../report.js';

/** One check, on each profile that has it. */
export type Results = Some<PageCheck>;

export interface CheckGroup {
  /** Differs from that of every other group. */
  key: string;
  name: string;
  checks: Results[];
  hasProblem: boolean;
  /** An area has them, and a suite has none. */
  suites?: CheckGroup[];
}

/** A folder with such a name says nothing about the specs in it. */
const PLAIN_FOLDER = /^(\.*|_*(specs?|tests?)_*|e2e|src)$/i;

/** Suites within areas, or only suites where areas would tell nothing more. Those with a problem come first. */
export function groupChecks(rows: Results[], areaOf: (check: PageCheck) => string): CheckGroup[] {
  const suitesOf = (checks: Results[], within = ''): CheckGroup[] =>
    groupsOf(checks, ({ suite }) => suite?.[0] ?? 'Checks', within);
  const areas = groupsOf(rows, areaOf, '').map((area) => ({ ...area, suites: suitesOf(area.checks, area.key) }));
  return areas.length > 1 && areas.some(({ suites }) => suites.length > 1) ? areas : suitesOf(rows);
}

function groupsOf(rows: Results[], nameOf: (check: PageCheck) => string, within: string): CheckGroup[] {
  return [...groupBy(rows, ([first]) => nameOf(first))]
    .map(([name, checks]) => {
      const hasProblem = checks.some((results) => results.some(isProblem));
      return { key: JSON.stringify([within, name]), name, checks, hasProblem };
    })
    .sort((a, b) => Number(b.hasProblem) - Number(a.hasProblem));
}

/** A check's area is its spec's folder, spelt as the suites there spell it: `media-player` becomes MediaPlayer. */
export function areaNamer(rows: Results[]): (check: PageCheck) => string {
  const names = new Map<string, string>();
  for (const [folder, checks] of groupBy(rows, ([first]) => folderOf(first))) {
    const words = checks.flatMap(([{ suite }]) => suite?.[0]?.split(/[^\p{L}\d]+/u) ?? []);
    const joined = folder.replace(/[-_ ]/g, '').toLowerCase();
    const name =
      words.find((word) => word && word.toLowerCase() === joined) ?? folder.replace(/(?<=.)[-_]+(?=.)/g, ' ');
    names.set(folder, /\p{Lu}/u.test(name) ? name : name.replace(/^./u, (first) => first.toUpperCase()));
  }
  return (check) => names.get(folderOf(check)) || 'Other specs';
}

function folderOf({ file = '' }: PageCheck): string {
  const folders = file.split('/').slice(0, -1);
  return folders.findLast((name) => !PLAIN_FOLDER.test(name)) ?? '';
}
