import { format, resolveConfig } from 'prettier';
import { CTS_TESTS } from '../specs/cts.js';
import { describeLevels } from '../src/report/level-differences.js';
import { type CheckRecord, hasRun } from '../src/record/run-record.js';
import { distinct } from '../src/support/distinct.js';
import { groupBy } from '../src/support/group-by.js';
import { HOST_LEVELS, NEWEST_HOST_LEVEL } from '../src/toolchain/host-levels.js';
import type { Levels } from './coverage-levels.js';
import { checksByRow, type Standing, standingOf } from './coverage-rows.js';

export const COVERAGE_PAGE = new URL('../docs/coverage.md', import.meta.url);

const AREAS = {
  MF: 'MemoryFile',
  SM: 'SharedMemory',
  TV: 'TextureView',
  MP: 'MediaPlayer',
  SD: 'Sound',
  BP: 'Buffering',
  JK: 'Jank',
  LK: 'Leaks',
  PF: 'Speed',
};
const OUTSIDE_CATALOGUE = /^(LK|PF)-/;
const STANDINGS: [Standing, name: string, meaning: string][] = [
  ['judged', 'Judged', 'A check fails if the device behaves otherwise'],
  ['observed', 'Only observed', 'The outcome is recorded, and no outcome fails the check'],
  ['never runs', 'Never run', 'No app can see it on any supported device'],
];

/** From a whole run on the newest host device. Nothing in it depends on how a check ended, so every such run gives the same. */
export async function coveragePage(checks: readonly CheckRecord[], levels: Levels): Promise<string> {
  const rows = [...checksByRow(checks)];
  const catalogue = rows.filter(([id]) => !OUTSIDE_CATALOGUE.test(id));
  const rowsOf = (standing: Standing) => catalogue.filter(([, own]) => standingOf(own) === standing);
  const idsOf = (standing: Standing) =>
    rowsOf(standing)
      .map(([id]) => id)
      .join(', ');
  const counts = STANDINGS.map(([standing, name, meaning]) => {
    const running = rowsOf(standing).filter(([, own]) => own.some(({ id }) => levels.get(id)?.length));
    return `| ${name} | ${meaning} | ${rowsOf(standing).length} | ${running.length} |`;
  });
  const tables = Object.entries(AREAS).map(([prefix, name]) =>
    [
      `## ${name}\n`,
      `| Id | Check | API | Has run on | On API ${NEWEST_HOST_LEVEL} | CTS |`,
      '|-|-|-|-|-|-|',
      ...rows.filter(([id]) => id.startsWith(`${prefix}-`)).map(([id, own]) => tableRow(id, own, levels)),
    ].join('\n'),
  );
  const introduction = [
    '# Coverage\n',
    `\`npm run coverage\` writes this page from runs on the host device on Linux, at API ${describeLevels(HOST_LEVELS)}. \`npm test\` fails when`,
    'it is stale for the newest level, or for the checks that it samples on older ones.\n',
    `Of the ${catalogue.length} behaviours in the catalogue, only those that are judged count as covered.\n`,
    '| Standing | Meaning | Behaviours | Run on the host device, whole or in part |',
    '|-|-|-|-|',
    ...counts,
    `\nOnly observed: ${idsOf('observed')}.\n`,
    `Never run: ${idsOf('never runs')}.\n`,
    'A judged behaviour may still be only observed on some API levels, which its title then names. Leaks and speed come',
    'on top. No speed fails a check: only [a comparison](reports.md#comparing-runs) judges it.\n',
    '[The host device](host-device.md) explains the evidence, `aosp` and `modelled`. No check has yet run on an emulator or',
    'a phone. The last column names the CTS tests of the same behaviour, and the framework’s state tests for MediaPlayer.',
  ].join('\n');
  const page = [introduction, ...tables].join('\n\n');
  return format(page, { ...(await resolveConfig(COVERAGE_PAGE)), parser: 'markdown' });
}

function tableRow(id: string, checks: CheckRecord[], levels: Levels): string {
  const main = checks.find((check) => check.id === id) ?? checks[0];
  const title = `${main?.title}${checks.length > 1 ? ` (${checks.length} checks)` : ''}`;
  const applies = distinct(checks.map(({ apiLevels }) => apiLevels ?? 'all'));
  const host = distinct(checks.map((check) => (hasRun(check) ? check.evidence : (check.reason ?? ''))));
  const cells = [
    id,
    title,
    standingOf(checks) === 'never runs' ? 'none' : applies.includes('all') ? 'all' : applies.join('; '),
    ranOn(id, checks, levels),
    host.join('; '),
    CTS_TESTS[id]?.join(', ') ?? '',
  ];
  return `| ${cells.map((cell) => cell.replace(/[|<*]/g, '\\$&')).join(' | ')} |`;
}

/** The levels of most of a row's checks, and then those of each other one. */
function ranOn(row: string, checks: CheckRecord[], levels: Levels): string {
  const byLevels = [...groupBy(checks, ({ id }) => describeLevels(levels.get(id) ?? []) || 'none')];
  const [[usual] = [''], ...others] = byLevels.sort(([, a], [, b]) => b.length - a.length);
  const nameOf = ({ id }: CheckRecord): string => id.slice(row.length) || id;
  return [usual, ...others.map(([own, alike]) => `${alike.map(nameOf).join(', ')}: ${own}`)].join('; ');
}
