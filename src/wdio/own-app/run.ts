import { cpSync, existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Options } from '@wdio/types';
import { endRun } from '../../report/end-run.js';
import { reportPath } from '../../report/summary.js';
import { focusRefusal } from '../../run/mocha/focus.js';
import { recordedPath, Recorder } from '../../run/recorder.js';
import { distinct } from '../../support/distinct.js';
import { InputError } from '../../support/errors.js';
import { entriesOf } from '../../support/files.js';
import { groupBy } from '../../support/group-by.js';
import { plainProgress } from '../../support/progress.js';
import { exemptLoopback } from '../../support/proxy.js';
import { reapNow } from '../../support/reaper.js';
import { requireKnownKeys } from '../../support/suggest.js';
import { printable } from '../../support/text.js';
import { temporaryFolder } from '../../toolchain/cache.js';
import type { OwnAppOptions } from './options.js';
import { FOLDER_VARIABLE, readFocus, readResults, type Result } from './results.js';

/** The launcher's part: one run folder for all the workers, if any test used droidproof. */
export class OwnAppRun {
  private readonly out?: string;
  private readonly results;
  private readonly began = Date.now();

  constructor({ framework = 'mocha', rootDir = '.' }: Options.Testrunner, options: OwnAppOptions) {
    requireKnownKeys(options, ['out'], "OwnAppService's options");
    if (framework !== 'mocha') throw new InputError(`OwnAppService needs Mocha, and the framework is ${framework}.`);
    this.out = options.out === undefined ? undefined : resolve(rootDir, options.out);
    if (this.out !== undefined && entriesOf(this.out).length > 0) {
      throw new InputError(`${this.out} is not empty. Give OwnAppService a new or empty folder as out, or none.`);
    }
    this.results = temporaryFolder('results');
    process.env[FOLDER_VARIABLE] = this.results.path;
    exemptLoopback();
  }

  async finish(): Promise<void> {
    try {
      const results = withUniqueIds(readResults(this.results.path));
      if (results.length > 0) console.log(printable(`droidproof's report: ${await this.write(results)}`));
    } finally {
      await this.results.remove();
      await reapNow();
    }
  }

  private async write(results: Result[]): Promise<string> {
    const recorder = new Recorder(this.out);
    const attachments = join(this.results.path, 'attachments');
    if (existsSync(attachments)) cpSync(attachments, join(recorder.folder, 'attachments'), { recursive: true });
    for (const profile of new Set(results.map(({ device }) => device.profile))) {
      const alike = results.filter(({ device }) => device.profile === profile);
      const checks = new Map(alike.map(({ check }) => [check.id, check]));
      recorder.plan(
        alike.map(({ device }) => device),
        [...checks.values()],
      );
    }
    for (const { device, check, outcome, samples } of results) recorder.record(device, check.id, outcome, samples);
    const only = readFocus(this.results.path);
    if (only.length > 0) recorder.run.only = only;
    recorder.finish(focusRefusal(only.map(({ file }) => file)));
    const times = { startedAt: new Date(this.began).toISOString(), durationMs: Date.now() - this.began };
    const options = { history: false as const, progress: plainProgress, hurry: new AbortController().signal };
    await endRun({ ...recorder.run, ...times }, recorder.folder, options);
    return reportPath(recorder.folder);
  }
}

/**
 * A project's tests need not have ids, so two files may hold the same title, and one file may hold it twice or run twice
 * on a profile. With one id, a pass of one would count as a retry of the other, and hide its failure.
 */
export function withUniqueIds(results: Result[]): Result[] {
  const placeOf = ({ check }: Result): string => [recordedPath(check.file), ...check.suite].join(' ');
  const namesakes = groupBy(results, ({ check }) => check.id);
  return results.map((result) => {
    const { check, device, copy } = result;
    const all = namesakes.get(check.id) ?? [];
    const here = all.filter((other) => placeOf(other) === placeOf(result));
    const copies = here.filter((other) => other.device.profile === device.profile).map((other) => other.copy);
    const number = distinct(copies).sort().indexOf(copy) + 1;
    const id = [check.id, here.length < all.length && `(${placeOf(result)})`, number > 1 && `#${number}`];
    return { ...result, check: { ...check, id: id.filter(Boolean).join(' ') } };
  });
}
