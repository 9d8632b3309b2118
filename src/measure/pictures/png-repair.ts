const REMEDY = 'Capture it again with: adb exec-out screencap -p, from a shell other than Windows PowerShell';

/**
 * Undoes what a terminal does to `adb shell screencap -p`. A PNG's signature holds both kinds of line ending, so it
 * shows what was done, and a clean file is never touched.
 */
export function repairPng(file: Buffer): Buffer {
  const head = file.toString('latin1', 0, 24);
  if (/^\xff\xfe..P\0N\0G\0|^[^\x89]{1,6}PNG\r*\n/s.test(head))
    throw new Error(`it is a PNG that was saved as text. ${REMEDY}`);
  const [, first, second] = /^\x89PNG(\r*)\n.(\r*)\n/s.exec(head) ?? [];
  if (first === undefined || second === undefined || (first === '\r' && second === '')) return file;
  if (first !== `\r${second}`) {
    throw new Error(`its line endings were converted as if it were text, which cannot be undone. ${REMEDY}`);
  }
  return Buffer.from(file.toString('latin1').replaceAll(`${second}\n`, '\n'), 'latin1');
}
