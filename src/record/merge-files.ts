import { copyFileSync, existsSync, lstatSync, mkdirSync, realpathSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { globSync } from 'tinyglobby';
import type { Part } from './merge-records.js';
import { fileInRun } from './run-files.js';
import type { Attempt } from './run-record.js';

/** Copies a part's attachments and logs into a merged run's folder, and returns the part as it stands there. */
export function copyPart({ folder, run }: Part, number: number, out: string): Part {
  const copy = (file: string, path: string): void => {
    mkdirSync(dirname(join(out, path)), { recursive: true });
    copyFileSync(file, join(out, path));
  };
  const [copies, lost] = [new Map<string, string>(), [] as string[]];
  const move = (path: string): string | undefined => {
    const file = fileInRun(folder, path);
    if (file === undefined) return void lost.push(`The attachment ${path} is not in ${folder}, and is left out.`);
    if (!copies.has(file)) {
      let place = relative(realpathSync.native(folder), file).replaceAll(sep, '/');
      while (!place.startsWith('attachments/') || existsSync(join(out, place)))
        place = `attachments/part-${number}/${place}`;
      copy(file, place);
      copies.set(file, place);
    }
    return copies.get(file);
  };
  const moved = <T extends Attempt>(attempt: T): T => ({
    ...attempt,
    attachments: attempt.attachments?.flatMap((attachment) => {
      const path = move(attachment.path);
      return path === undefined ? [] : { ...attachment, path };
    }),
  });
  const checks = run.checks.map((check) => ({ ...moved(check), attempts: check.attempts?.map(moved) }));

  const logs = join(folder, 'logs');
  if (lstatSync(logs, { throwIfNoEntry: false })?.isDirectory()) {
    for (const path of globSync('**', { cwd: logs, dot: true, followSymbolicLinks: false })) {
      const file = fileInRun(folder, `logs/${path}`);
      if (file !== undefined) copy(file, `logs/part-${number}/${path}`);
    }
  }
  return { folder, run: { ...run, checks, notes: [...(run.notes ?? []), ...lost] } };
}
