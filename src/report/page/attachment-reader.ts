import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { z } from 'zod';
import { TIMELINE_TYPES } from '../../measure/frames/timelines.js';
import { errorCode, messageOf } from '../../support/errors.js';
import { sha256 } from '../../support/secret.js';
import { decodeText, printable } from '../../support/text.js';
import { findRunFile, readPart, type RunFile } from '../../record/run-files.js';
import { type Attachment, DIFFERENCE_TYPE } from '../../record/run-record.js';
import {
  bufferingTimeline,
  frameTimeline,
  pictureDifference,
  soundTimeline,
  videoStrip,
} from './attachment-formats.js';
import { logExcerpt } from './log-excerpt.js';
import type { Content, ShownAttachment } from './page-data.js';
import { soundExcerpt } from './sound-excerpt.js';

/** Holds the pictures that were inside other attachments, where a page that cannot fetch could not reach them. */
const PICTURE_FOLDER = 'page-pictures';
const MIB = 1024 * 1024;
const LIMITS = { text: 16 * 1024, log: MIB, data: 32 * MIB, page: 64 * MIB };
/** A browser goes by the name of a file on disk, and runs the scripts in HTML, SVG and XML. */
const HARMLESS = /\.(png|jpe?g|webp|gif|mp4|webm|txt|log|json|csv)$/i;

/** Turns attachments into what the page shows. Once the page is full, those that come later are only linked. */
export class AttachmentReader {
  private readonly pictures = new Set<string>();
  private room = LIMITS.page;

  constructor(private readonly folder: string) {
    rmSync(join(this.folder, PICTURE_FOLDER), { recursive: true, force: true });
  }

  read({ name, type, path }: Attachment): ShownAttachment {
    const file = findRunFile(this.folder, path);
    if (typeof file === 'string') return { name, type, path, kind: 'unavailable', why: file };
    const common = { name, type, path, link: HARMLESS.test(file.path) ? file.url : undefined };
    try {
      return { ...common, ...this.contentOf(file, name, type) };
    } catch (error) {
      const code = errorCode(error);
      return { ...common, kind: 'unavailable', why: code ? `it cannot be read (${code})` : messageOf(error) };
    }
  }

  private contentOf(file: RunFile, name: string, type: string): Content {
    if (type.startsWith('image/')) return { kind: 'picture', source: file.url, bytes: file.size };
    if (type === DIFFERENCE_TYPE) {
      const { expected, actual, diff } = parse(file, pictureDifference);
      const difference = diff && this.save(diff);
      return { kind: 'difference', expected: this.save(expected), actual: this.save(actual), difference };
    }
    if (this.room <= 0) throw new Error("the page is full, at its limit of 64 MiB of attachments' contents");
    if (type.startsWith('text/')) return name === 'logcat' ? this.log(file) : this.text(file);
    if (type === TIMELINE_TYPES.frames) return { kind: 'frames', timeline: this.data(file, frameTimeline) };
    if (type === TIMELINE_TYPES.video) return { kind: 'video', strip: this.data(file, videoStrip) };
    if (type === TIMELINE_TYPES.buffering) return { kind: 'buffering', timeline: this.data(file, bufferingTimeline) };
    if (type === TIMELINE_TYPES.sound) return { kind: 'sound', ...soundExcerpt(this.data(file, soundTimeline)) };
    return { kind: 'file' };
  }

  private text(file: RunFile): Content {
    const text = printable(decodeText(readPart(file, 0, LIMITS.text)));
    this.room -= text.length;
    return { kind: 'text', text, isExcerpt: file.size > LIMITS.text };
  }

  private log(file: RunFile): Content {
    const from = Math.max(file.size - LIMITS.log, 0);
    const { lines, isExcerpt } = logExcerpt(decodeText(readPart(file, from, LIMITS.log)));
    for (const { text } of lines) this.room -= text.length;
    return { kind: 'log', lines, isExcerpt: isExcerpt || from > 0 };
  }

  private data<Data>(file: RunFile, schema: z.ZodType<Data>): Data {
    const data = parse(file, schema);
    this.room -= file.size;
    return data;
  }

  private save(png: Buffer): string {
    const name = `${sha256(png).slice(0, 20)}.png`;
    if (!this.pictures.has(name)) {
      mkdirSync(join(this.folder, PICTURE_FOLDER), { recursive: true });
      writeFileSync(join(this.folder, PICTURE_FOLDER, name), png);
      this.pictures.add(name);
    }
    return `./${PICTURE_FOLDER}/${name}`;
  }
}

function parse<Data>(file: RunFile, schema: z.ZodType<Data>): Data {
  if (file.size > LIMITS.data) throw new Error('it is over the limit of 32 MiB');
  const text = decodeText(readPart(file, 0, LIMITS.data));
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch {
    throw new Error('it is damaged (not JSON)');
  }
  const result = schema.safeParse(json);
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  throw new Error(`it is damaged (${issue?.path.join('.') || 'the document'}: ${issue?.message})`);
}
