import type { State } from './player-states.js';
import { pick, type Random } from './seeded.js';
import { cellOf } from './state-matrix.js';

/** What a player remembers from one call to the next. Each call is awaited, so it is never found preparing. */
export interface Model {
  state: Exclude<State, 'Preparing'>;
  hasSource: boolean;
  loops: boolean;
  /** A refused `prepare` leaves the player waiting for a result: see MP-28. */
  awaitsResult: boolean;
}

export interface Prediction {
  call: Call;
  /** In the notation of the state matrix. */
  cell: string;
  callback?: 'onPrepared' | 'onSeekComplete' | 'onCompletion';
  then: Model;
}

export const NEW_PLAYER: Model = { state: 'Idle', hasSource: false, loops: false, awaitsResult: false };

/** Each call's row of the state matrix, and what it changes where it is allowed. */
const CALLS = {
  'setDataSource()': ['MP-01', { state: 'Initialized', hasSource: true }],
  'prepare()': ['MP-02', { state: 'Prepared', awaitsResult: false }, 'onPrepared'],
  'prepareAsync()': ['MP-03', { state: 'Prepared', awaitsResult: false }, 'onPrepared'],
  'start()': ['MP-04', { state: 'Started' }],
  'pause()': ['MP-05', { state: 'Paused' }],
  'stop()': ['MP-06', { state: 'Stopped' }],
  'seekTo(0)': ['MP-07', {}, 'onSeekComplete'],
  'seekTo(3000)': ['MP-07', {}, 'onSeekComplete'],
  'play to the end': ['MP-07', { state: 'Completed' }, 'onCompletion'],
  'getDuration()': ['MP-08', {}],
  'getCurrentPosition()': ['MP-09', {}],
  'setLooping(true)': ['MP-12', { loops: true }],
  'setLooping(false)': ['MP-12', { loops: false }],
  'isLooping()': ['MP-12', {}],
  'setVolume()': ['MP-13', {}],
  'setPlaybackParams()': ['MP-20', { state: 'Started' }],
  'reset()': ['MP-24', NEW_PLAYER],
  'release()': ['MP-25', { state: 'Released' }],
} satisfies Record<string, [row: string, change: Partial<Model>, callback?: Prediction['callback']]>;

export type Call = keyof typeof CALLS;

export const ALL_CALLS = Object.keys(CALLS) as Call[];

/** Undefined for a call that cannot be made now, or whose effect differs by level or is not documented. */
export function predict(model: Model, call: Call): Prediction | undefined {
  const { state, hasSource, loops, awaitsResult } = model;
  const [row, change, callback] = CALLS[call] as [string, Partial<Model>, Prediction['callback']];
  const stays = (cell: string): Prediction => ({ call, cell, then: model });
  // The matrix's Error is that of a player with a source. One without answers as in Idle, but reports nothing: see MP-27.
  const isMute = state === 'Error' && !hasSource;
  const cell = cellOf(row, isMute ? 'Idle' : state);

  if (call === 'play to the end' && (state !== 'Started' || loops)) return undefined;
  if (call === 'setPlaybackParams()' && hasSource && ['Initialized', 'Stopped', 'Error'].includes(state))
    return undefined;
  if (state === 'Released') return stays(cell);
  if (call === 'prepare()' && awaitsResult) return stays('IOE');
  if (call === 'prepare()' && cell === 'ISE') return { call, cell, then: { ...model, awaitsResult: true } };
  if (cell === 'ISE') return stays(cell);
  if (cell === 'E' && isMute) return stays('ok');
  // The error is taken for the awaited result, so the app does not hear of it.
  if (cell === 'E')
    return { call, cell: awaitsResult ? 'ok' : cell, then: { ...model, state: 'Error', awaitsResult: false } };
  if (call === 'isLooping()') return stays(String(hasSource && loops));
  if (call === 'pause()' && state === 'Completed') return stays(cell);
  if (call === 'reset()' && state === 'Idle') return { call, cell, then: { ...model, loops: false } };
  if (call === 'reset()' && isMute) return { call, cell, then: { ...NEW_PLAYER, state } };
  return { call, cell, callback, then: { ...model, ...change } };
}

/** What each call should do. Undefined if one of them cannot be judged. */
export function predictAll(calls: readonly Call[]): Prediction[] | undefined {
  const predictions: Prediction[] = [];
  for (const call of calls) {
    const prediction = predict(predictions.at(-1)?.then ?? NEW_PLAYER, call);
    if (!prediction) return undefined;
    predictions.push(prediction);
  }
  return predictions;
}

/** Whether both sequences end with the same call, which should do the same in both. */
export function endAlike(one: readonly Call[], other: readonly Call[]): boolean {
  const [a, b] = [one, other].map((calls) => predictAll(calls)?.at(-1));
  return a?.call === b?.call && a?.cell === b?.cell && a?.then.state === b?.then.state;
}

/** Calls picked evenly would keep a player in Error, so most are of those that lead on, and it is released only late. */
export function randomCalls(random: Random, length: number): Call[] {
  const calls: Call[] = [];
  for (let model = NEW_PLAYER; calls.length < length;) {
    const choices = ALL_CALLS.flatMap((call) => {
      const prediction = call === 'release()' && calls.length < length - 3 ? undefined : predict(model, call);
      return prediction ?? [];
    });
    const onward = choices.filter(
      ({ call, then: { state } }) =>
        state !== model.state && state !== 'Error' && (call !== 'reset()' || model.state === 'Error'),
    );
    const { call, then } = pick(random, onward.length > 0 && random(5) < 3 ? onward : choices);
    calls.push(call);
    model = then;
  }
  return calls;
}
