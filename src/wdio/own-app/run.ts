import { cpSync, existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Options } from '@wdio/types';
import { endRun } from '../../report/end-run.js';
import { reportPath } from '../../report/summary.js';
import { focusRefusal } from '../../run/mocha/focus.js';
import { recordedPath, Recorder } from '../../run/recorder.js';
import { InputError } from '../../support/errors.js';
import { entriesOf } from '../../support/files.js';
import { groupBy } from '../../support/group-by.js';
import { plainProgress } from '../../support/progress.js';
import { reapNow } from '../../support/reaper.js';
import { requireKnownKeys } from '../../support/suggest.js';
import { printable } from '../../support/text.js';
import { temporaryFolder } from '../../toolchain/cache.js';
import type { OwnAppOptions } from '../own-app-service.js';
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
  }

  async finish(): Promise<void> {
    try {
      const results = withCopiesApart(withUniqueIds(readResults(this.results.path)));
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

/** A project's tests need not have ids, so two files may hold the same title. */
export function withUniqueIds(results: Result[]): Result[] {
  const places = new Map<string, Set<string>>();
  const placeOf = ({ file, suite }: Result['check']): string => [recordedPath(file), ...suite].join(' ');
  for (const { check } of results)
    places.set(check.id, (places.get(check.id) ?? new Set<string>()).add(placeOf(check)));
  return results.map(({ check, ...result }) => {
    const isShared = (places.get(check.id)?.size ?? 0) > 1;
    return { ...result, check: isShared ? { ...check, id: `${check.id} (${placeOf(check)})` } : check };
  });
}

/** Otherwise a pass of one would count as a retry of the other, and hide its failure. */
export function withCopiesApart(results: Result[]): Result[] {
  const keyOf = ({ device, check }: Result): string => `${device.profile} ${check.id}`;
  const alike = groupBy(results, keyOf);
  return results.map((result) => {
    const copies = [...new Set(alike.get(keyOf(result))?.map(({ copy }) => copy))].sort();
    const number = copies.indexOf(result.copy) + 1;
    return number > 1 ? { ...result, check: { ...result.check, id: `${result.check.id} #${number}` } } : result;
  });
}
