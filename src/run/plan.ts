import { readFileSync, writeFileSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { Child } from '../support/child.js';
import { InputError } from '../support/errors.js';
import { filesUnder } from '../support/files.js';
import { packageRoot } from '../support/package-root.js';
import { within } from '../support/wait.js';
import { cached, keyedName, temporaryFolder } from '../toolchain/cache.js';
import { BUILT_IN_SPECS } from './spec-files.js';
import { narrowedToId } from './grep.js';

/** A title starts with its id, such as `MF-11` or `MP-04/Idle`. */
const TITLE = /^([A-Z][A-Z\d]*-\d+(?:\/\S+)?) +(.+)$/s;
const LIST_LIMIT_MS = 120_000;

export const SWITCHED_OFF = 'Switched off in its spec.';
export const LEFT_OUT = 'Left out by .only in its spec file.';

export interface ListedFile {
  file: string;
  tests: { titles: string[]; pending: boolean; isLeftOut?: boolean }[];
  hasOnly?: boolean;
  error?: string;
}

export interface PlannedCheck {
  id: string;
  title: string;
  suite: string[];
  file: string;
  /** As Mocha has it: the suites' titles and its own, joined by spaces. */
  fullTitle: string;
  /** Switched off in the spec, with `it.skip`. */
  pending: boolean;
  /** By `.only` elsewhere in its file. */
  isLeftOut?: boolean;
}

/** The built-in specs depend on nothing outside the package, so their list is kept for as long as that is unchanged. */
export async function listSpecFiles(files: string[]): Promise<ListedFile[]> {
  if (!files.every((file) => file.startsWith(BUILT_IN_SPECS + sep))) return loadSpecFiles(files);
  const sources = [...filesUnder(BUILT_IN_SPECS), ...filesUnder(join(packageRoot, 'dist'), '.js')];
  const folder = await cached(keyedName('checks', sources, ...files), async (draft) => {
    const listed = await loadSpecFiles(files);
    // A file that did not load is refused here, before that is kept.
    planChecks(listed);
    writeFileSync(join(draft, 'checks.json'), JSON.stringify(listed));
  });
  return JSON.parse(readFileSync(join(folder, 'checks.json'), 'utf8')) as ListedFile[];
}

async function loadSpecFiles(files: string[]): Promise<ListedFile[]> {
  const scratch = temporaryFolder('plan');
  const output = join(scratch.path, 'checks.json');
  const lister = join(packageRoot, 'dist/run/list-checks-main.js');
  const child = new Child(process.execPath, [lister], {
    env: { NODE_OPTIONS: '' },
  });
  try {
    child.process.stdin.end(JSON.stringify({ files, output }));
    const { code } = await within(LIST_LIMIT_MS, 'the spec files to load', child.exited);
    if (code !== 0) throw new InputError(child.failure('The spec files could not be loaded').message);
    return JSON.parse(readFileSync(output, 'utf8')) as ListedFile[];
  } finally {
    await child.stop('SIGKILL');
    await scratch.remove();
  }
}

export function planChecks(listed: ListedFile[], grep?: RegExp): PlannedCheck[] {
  const all = listed.flatMap(checksOf);
  refuseDuplicates(all);
  if (!grep) return all;
  const ids = all.map(({ id }) => id);
  const pattern = narrowedToId(grep, ids);
  return all.filter(({ id, title, fullTitle }) => [id, `${id} ${title}`, fullTitle].some((text) => pattern.test(text)));
}

function checksOf({ file, tests, error }: ListedFile): PlannedCheck[] {
  if (error !== undefined) throw new InputError(`${relative('.', file)} could not be loaded: ${error}`);
  return tests.map(({ titles, pending, isLeftOut }) => ({ ...plannedCheck(file, titles, pending), isLeftOut }));
}

export function plannedCheck(file: string, titles: string[], pending: boolean): PlannedCheck {
  const own = titles.at(-1) ?? '';
  const fullTitle = titles.join(' ');
  const [, id = fullTitle, title = own] = TITLE.exec(own) ?? [];
  return { id, title, suite: titles.slice(0, -1), file, fullTitle, pending };
}

function refuseDuplicates(checks: PlannedCheck[]): void {
  const files = new Map<string, string>();
  for (const { id, file } of checks) {
    const other = files.get(id);
    if (other !== undefined) {
      const where = [...new Set([other, file])].map((path) => relative('.', path)).join(' and ');
      throw new InputError(`Two checks have the id "${id}", in ${where}. Give one a suffix, as in MF-11/large.`);
    }
    files.set(id, file);
  }
}
