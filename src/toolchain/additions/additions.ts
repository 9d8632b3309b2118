import { readFileSync, statSync } from 'node:fs';
import { basename, join, sep } from 'node:path';
import { globSync } from 'tinyglobby';
import { distinct } from '../../support/distinct.js';
import { InputError, messageOf } from '../../support/errors.js';
import { entriesOf } from '../../support/files.js';
import { packageRoot } from '../../support/package-root.js';
import { sha256 } from '../../support/secret.js';
import { decodeText, encodingOf, printable } from '../../support/text.js';
import type { JavaSettings } from './settings.js';

const MIB = 2 ** 20;
const MOST_FILES = 1000;
/** A clip must fit one message of the bridge, and the APK must travel to a farm. */
const LIMITS = {
  probes: { each: 1 * MIB, all: 10 * MIB, remedy: 'Split it, and keep data in clips.' },
  clips: { each: 50 * MIB, all: 100 * MIB, remedy: 'Shorten it, or try it with "droidproof play".' },
};
const OUR_CLIPS = join(packageRoot, 'android-fixture-app/assets/clips');
const JAVA = /\.java$/i;
/** What Windows and editors leave in a folder. Names that start with a dot are passed over too. */
const LITTER = /(^|\/)(thumbs\.db|desktop\.ini)$|~$/i;

interface OwnFile<Content> {
  /** Under its folder, with `/` between the parts. */
  name: string;
  /** As the user would type it. */
  path: string;
  content: Content;
}

/** All that a config adds to the fixture, read once, so that every device of a run gets the same. */
export interface Additions {
  classes: string[];
  listeners: string[];
  probes: OwnFile<string>[];
  clips: OwnFile<Buffer>[];
  /** Of the names and contents alone, so that checkouts on different systems agree on it. */
  digest: string;
}

/** Nothing if the settings add nothing. */
export function readAdditions(settings: JavaSettings = {}): Additions | undefined {
  const tidy = (names: string[] = []): string[] => distinct(names.map((name) => name.trim())).sort();
  const [classes, listeners] = [tidy(settings.classes), tidy(settings.listeners)];
  const probes = readFolder('probes', settings.probes).map((file) => ({ ...file, content: sourceOf(file) }));
  const clips = readFolder('clips', settings.clips);
  if ([classes, listeners, probes, clips].every(({ length }) => length === 0)) return undefined;
  requireFreeNames(clips);
  const files = [probes, clips].map((kind) => kind.map(({ name, content }) => [name, sha256(content)]));
  return { classes, listeners, probes, clips, digest: sha256(JSON.stringify([classes, listeners, files])) };
}

function readFolder(kind: keyof typeof LIMITS, folder: string | undefined): OwnFile<Buffer>[] {
  if (folder === undefined) return [];
  const refuse = (why: string, cause?: unknown): InputError =>
    new InputError(printable(`java.${kind} is "${folder}". ${why}`), { cause });
  const { each, all, remedy } = LIMITS[kind];
  try {
    if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
      throw refuse('There is no such folder. Give one, relative to the config file.');
    }
    const found = globSync('**', { cwd: folder, ignore: ['**/node_modules/**'] });
    const wanted = found.filter((name) => JAVA.test(name) === (kind === 'probes') && !LITTER.test(name));
    if (kind === 'probes' && wanted.length === 0 && found.some((name) => /\.(kt|class|jar)$/.test(name))) {
      throw refuse('It has no .java file. Probes are compiled from Java source, and not from Kotlin, classes or jars.');
    }
    if (wanted.length > MOST_FILES) throw refuse(`It has over ${MOST_FILES} files. Give a folder of ${kind} alone.`);
    let total = 0;
    const files = wanted.map((name) => {
      const path = join(folder, name);
      const { size } = statSync(path);
      if (size > each) throw refuse(`${name} is over the limit of ${each / MIB} MiB. ${remedy}`);
      if ((total += size) > all) throw refuse(`Its ${kind} are over the limit of ${all / MIB} MiB in all.`);
      // macOS keeps an accent apart from its letter, and a keyboard does not.
      return { name: name.normalize(), path: path.replaceAll(sep, '/').normalize(), content: readFileSync(path) };
    });
    return files.sort((a, b) => (a.name < b.name ? -1 : 1));
  } catch (error) {
    throw error instanceof InputError ? error : refuse(`It cannot be read: ${messageOf(error)}`, error);
  }
}

function sourceOf({ path, content }: OwnFile<Buffer>): string {
  const text = decodeText(content).replace(/\r\n?/g, '\n');
  try {
    new TextDecoder(encodingOf(content), { fatal: true }).decode(content);
    return text;
  } catch {
    const line = text.slice(0, text.indexOf('\uFFFD')).split('\n').length;
    throw new InputError(printable(`${path}:${line}: This is neither UTF-8 nor UTF-16. Save the file as UTF-8.`));
  }
}

/** Whatever the case, as a project may move to a system that ignores it. */
function requireFreeNames(clips: OwnFile<Buffer>[]): void {
  const ours = entriesOf(OUR_CLIPS).map((file) => basename(file).toLowerCase());
  const clash = clips.find(({ name }) => ours.includes(name.toLowerCase().split('/')[0] ?? ''));
  if (clash) throw new InputError(printable(`${clash.path} has the name of one of droidproof's own clips. Rename it.`));
}
