import { setImmediate as tick } from 'node:timers/promises';
import { findingsOf } from '../../src/regression/findings.js';
import { Pool } from '../../src/run/pool/pool.js';
import { Recorder } from '../../src/run/recorder.js';
import { Match } from '../../src/run/versus/match.js';
import { parseSides, prepareSides } from '../../src/run/versus/sides.js';
import { newRunFolder } from './processes.js';

export const nothing = () => {};
const display = { warn: nothing, checkBegan: nothing, checkEnded: nothing, fileEnded: nothing, step: (_, go) => go() };
const checks = ['plain', 'timed', 'timed too'].map((id) => ({ id, title: id, file: id.slice(0, 5), fullTitle: id }));
const infoOf = (id, profile) => ({ id, profile, kind: 'emulator', apiLevel: 35, evidence: 'device' });

/**
 * The real pool and match, with workers whose every try `behave` decides: a status, a value, or `die`. It may instead give
 * `series`: the metrics that the check samples in rounds, one after another. `eachRound` can end such a try with a status.
 */
export async function runVersus(
  behave = nothing,
  { profiles = ['p', 'p'], isFarm = false, recover = async () => {}, eachRound = nothing } = {},
) {
  const infos = { a: infoOf('a', profiles[0]), b: infoOf('b', profiles[1]) };
  const names = ['a', 'b'];
  const sides = await prepareSides(parseSides(['host', 'host'], []), [], async () => {
    const name = names.shift();
    const known = isFarm ? { presumed: infoOf(name, 'unreached') } : { info: infos[name], presumed: infos[name] };
    return [{ name, device: name, group: 'g', ...known, recover, endSession: nothing }];
  });
  const log = [];
  const working = new Set();
  /** Later rounds are quicker, as in a process that is warming up. */
  const takeRounds = async (shift, side, metrics, { iterations }) => {
    for (const metric of metrics) {
      metric.samples = [];
      for (let round = 0; await shift.takeBreak({ isRoundDue: round < iterations }); round++) {
        log.push({ side, metric: metric.name, round, isAlone: working.size === 0 });
        working.add(side);
        await tick();
        working.delete(side);
        const ending = eachRound({ side, round, log });
        if (ending) return ending;
        metric.samples.push(0.5 + 100 / (1 + round));
      }
    }
  };
  const worker = async (shift) => {
    const side = shift.station.device;
    await tick();
    shift.join(infos[side]);
    for (let order; (order = await shift.next());) {
      if (order.restart) log.push({ side, restart: true });
      for (const { id, turn } of order.checks ?? []) {
        log.push({ side, id, turn, isAlone: working.size === 0 });
        working.add(side);
        shift.begin(id);
        await tick();
        working.delete(side);
        const { status: planned = 'passed', value = 10.5, series, isRetry } = behave({ side, id, turn, log }) ?? {};
        const samples =
          id === 'plain'
            ? []
            : (series ?? [id]).map((name) => ({ name, unit: 'ms', better: 'lower', samples: [value] }));
        const status = (turn && series && (await takeRounds(shift, side, samples, turn))) || planned;
        if (status === 'die') return;
        if (isRetry) shift.result(id, { status: 'failed', reason: 'at first', evidence: 'device', durationMs: 1 }, []);
        shift.result(id, { status, reason: status, evidence: 'device', durationMs: 1 }, samples);
        if (status === 'broken') break;
      }
    }
  };
  const recorder = new Recorder(newRunFolder());
  const pool = new Pool(sides, { checks, retries: 0, recorder, display });
  const match = new Match(sides, { checks, iterations: 3, recorder, display });
  const error = await Promise.all([pool.run(worker), match.play()]).then(nothing, ({ message }) => message);
  await pool.stop();
  match.record();
  recorder.finish(error);
  const { run } = recorder;
  const { comparison, verdict } = findingsOf(run, recorder.folder);
  return {
    log,
    run,
    comparison,
    verdict,
    verdictOn: (id) => comparison.metrics.find(({ name }) => name === id).verdict,
  };
}
