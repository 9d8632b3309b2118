import { readFile } from 'node:fs/promises';
import { FixtureCrash } from '../bridge/java-exception.js';
import type { Listener } from '../bridge/listener.js';
import type { ScratchFile } from '../bridge/types/media-probes.js';
import { type MediaPlayer, SeekMode } from '../bridge/types/media.js';
import type { SurfaceTextureCallbacks, TextureView } from '../bridge/types/view.js';
import type { Picture } from '../measure/pictures/picture.js';
import { nanosToMs } from '../measure/probe-rows.js';
import { android, fixture, probes } from '../spec/android.js';
import { pictureOf } from '../spec/captures.js';
import { device } from '../spec/device.js';
import { poll } from '../support/wait.js';
import { writeContactSheet } from './contact-sheet.js';
import { FilePlayer, Unplayable } from './file-player.js';
import { explainFormat, hostLimitFor } from './formats.js';
import { type PlayResult, seconds, type Track, unplayed } from './play-result.js';
import { WHOLE_SHARE } from './sound-frames.js';
import { type Wholeness, wholenessOf } from './wholeness.js';

const CHUNK_BYTES = 1 << 20;
const PLAY_LIMIT_MS = 20_000;
const END_SLACK_MS = 200;
const TAIL_MS = 1000;
const VIEW_SIDE = 320;
const SHEET_PICTURES = 8;
const FRAME_LIMIT_MS = 3000;
const TRACK_TYPES = ['unknown', 'video', 'audio', 'timed text', 'subtitles', 'metadata'];

interface Still {
  timeMs: number;
  picture: Picture;
}

interface Screen {
  view: TextureView;
  events: Listener<SurfaceTextureCallbacks>;
}

/** Plays a file of this machine in a TextureView, on the device of the current check. */
export async function playFile(path: string, sheetPath: string, isHost: boolean): Promise<PlayResult> {
  const [result, bytes] = [unplayed(), await readFile(path)];
  const wholeness = wholenessOf(bytes);
  const cut = wholeness.cut && `It is cut short: ${wholeness.cut}.`;
  try {
    await playInto(result, await FilePlayer.open(await copyToDevice(bytes)), wholeness, sheetPath);
    return { ...result, playable: !cut, error: cut ?? null };
  } catch (error) {
    if (!(error instanceof Unplayable || error instanceof FixtureCrash)) throw error;
    const hostLimit = isHost && result.tracks.length === 0 && hostLimitFor(bytes);
    if (hostLimit) return { ...result, hostLimit, error: hostLimit };
    return { ...result, error: [cut ?? explainFormat(bytes), error.message].filter(Boolean).join(' ') };
  }
}

/** Fills in the result as it goes, so that a file that fails still gives what was learnt before. */
async function playInto(result: PlayResult, file: FilePlayer, wholeness: Wholeness, sheetPath: string): Promise<void> {
  const { player } = file;
  const screen = await showOnStage(player);
  await file.prepare();
  const [durationMs, width, height] = [
    await player.getDuration(),
    await player.getVideoWidth(),
    await player.getVideoHeight(),
  ];
  result.durationMs = durationMs > 0 ? durationMs : null;
  result.tracks = await tracksOf(player);
  const hasVideo = width > 0 || result.tracks.some(({ type }) => type === 'video');
  if (width > 0 && height > 0) await fitView(screen.view, width, height);

  const [updatesBefore, began] = [updatesOf(screen).length, await android.now()];
  const { playedMs, reachedEnd } = await file.play(PLAY_LIMIT_MS);
  const { cut, countedMs, hasNoLength } = wholeness;
  // The time that it took includes that of starting and ending.
  const lengthMs = countedMs ?? (hasNoLength ? 0 : durationMs);
  result.playedMs = Math.round(reachedEnd && lengthMs > 0 ? Math.min(playedMs, lengthMs) : playedMs);
  const { sound, notes } = await file.hearing();
  result.sound = sound;
  result.notes = [...file.unplayedTracks(), ...notes, ...(cut ? [] : noteOnDuration(durationMs, countedMs))];
  if (hasVideo) {
    await fixture.awaitFrames(3);
    const updates = updatesOf(screen).slice(updatesBefore);
    const decoded = await decodedFrames(player);
    [result.width, result.height] = [await player.getVideoWidth(), await player.getVideoHeight()];
    result.firstFrameMs = updates[0] ? Math.round(nanosToMs(Number(updates[0].timeNanos - began))) : null;
    result.framesShown = updates.length;
    result.framesDropped = decoded === null ? null : Math.max(decoded - updates.length, 0);
    if (updates.length === 0) throw new Unplayable('It has a video track, but no frame was shown.');
  }
  // Counted frames are known to be there, and a seek by an estimated bit rate may land anywhere.
  const endsEarly = reachedEnd
    ? playedMs < WHOLE_SHARE * lengthMs - END_SLACK_MS
    : countedMs === undefined && (await lacksTail(file, lengthMs));
  if (endsEarly && !cut) {
    throw new Unplayable(
      `It ends well before its length of ${seconds(lengthMs)}, so it is probably cut short or damaged.`,
    );
  }
  if (hasVideo && !cut) result.contactSheet = await makeSheet(file, screen, durationMs, sheetPath);
}

function noteOnDuration(durationMs: number, countedMs: number | undefined): string[] {
  if (countedMs === undefined || durationMs <= 0) return [];
  if (Math.abs(durationMs - countedMs) <= END_SLACK_MS + 0.02 * countedMs) return [];
  return [`The player's duration is off: the file's frames last ${seconds(countedMs)}. Seeking may be off too.`];
}

async function copyToDevice(bytes: Buffer): Promise<ScratchFile> {
  const file = await probes.ScratchFile.new(new Uint8Array());
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) await file.append(bytes.subarray(at, at + CHUNK_BYTES));
  return file;
}

async function showOnStage(player: MediaPlayer): Promise<Screen> {
  const [view, events] = [
    await android.TextureView.new(await fixture.activity()),
    await android.listener('TextureView'),
  ];
  await view.setSurfaceTextureListener(events);
  await (await fixture.stage()).show(view, VIEW_SIDE, VIEW_SIDE);
  const [texture] = (await events.next('onSurfaceTextureAvailable')).args;
  await player.setSurface(await android.Surface.new(texture));
  return { view, events };
}

/** A resize updates the view too, so it must be over before frames are counted. */
async function fitView(view: TextureView, width: number, height: number): Promise<void> {
  const scaled = (side: number): number => Math.max(Math.round((side * VIEW_SIDE) / Math.max(width, height)), 1);
  await (await fixture.stage()).resize(view, scaled(width), scaled(height));
  await fixture.awaitFrames(3);
}

function updatesOf({ events }: Screen): { timeNanos: bigint }[] {
  return events.all('onSurfaceTextureUpdated');
}

async function tracksOf(player: MediaPlayer): Promise<Track[]> {
  const tracks: Track[] = [];
  for (const track of await player.getTrackInfo()) {
    const description = (await track.toString()).replace(/^[\w.$]+\{\w+, (.*)\}$/s, '$1');
    tracks.push({ type: TRACK_TYPES[await track.getTrackType()] ?? 'unknown', description });
  }
  return tracks;
}

async function decodedFrames(player: MediaPlayer): Promise<number | null> {
  if (device.apiLevel < 26) return null;
  const frames = await (await player.getMetrics())?.get('android.media.mediaplayer.frames');
  return frames === null || frames === undefined ? null : Number(frames);
}

/** For a file too long to play whole: whether there is nothing to play near its end. */
async function lacksTail(file: FilePlayer, durationMs: number): Promise<boolean> {
  if (durationMs < PLAY_LIMIT_MS) return false;
  await file.seek(Math.floor(WHOLE_SHARE * durationMs));
  return (await file.play(TAIL_MS)).reachedEnd;
}

/** Taken by seeking, after the playback, so that the copies cost it no frame. */
async function makeSheet(
  file: FilePlayer,
  screen: Screen,
  durationMs: number,
  path: string,
): Promise<PlayResult['contactSheet']> {
  const capture = async (timeMs: number): Promise<Still> => ({
    timeMs,
    picture: await pictureOf(await screen.view.getBitmap()),
  });
  // A stream that cannot seek still has the last frame that it showed.
  const last = await capture(await file.player.getCurrentPosition());
  const stills: Still[] = [];
  for (let index = 0; index < SHEET_PICTURES && durationMs > 0; index++) {
    const timeMs = Math.floor((index * durationMs) / SHEET_PICTURES);
    if (!(await showsAfterSeek(file, screen, timeMs))) break;
    stills.push(await capture(timeMs));
  }
  const [first = last, ...rest] = stills;
  await writeContactSheet([first.picture, ...rest.map(({ picture }) => picture)], path);
  return { path, timesMs: [first, ...rest].map(({ timeMs }) => timeMs) };
}

async function showsAfterSeek(file: FilePlayer, screen: Screen, timeMs: number): Promise<boolean> {
  const before = updatesOf(screen).length;
  try {
    await file.seek(timeMs, device.apiLevel >= 26 ? SeekMode.CLOSEST : undefined);
  } catch (error) {
    if (error instanceof Unplayable) return false;
    throw error;
  }
  return poll(() => updatesOf(screen).length > before, Boolean, FRAME_LIMIT_MS, 5);
}
