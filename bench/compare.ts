import { diff } from '@blazediff/core';
import pixelmatch from 'pixelmatch';
import { comparePictures } from '../dist/measure/pictures/compare-pictures.js';
import type { Picture } from '../dist/measure/pictures/picture.js';
import { type Figures, race, type Results } from './results.js';

const [WIDTH, HEIGHT, RADIUS] = [1080, 2400, 150];

/** A gradient with a red disc on it. */
function screen({ discLeft = 300, brighter = 0 } = {}): Picture {
  const data = new Uint8Array(WIDTH * HEIGHT * 4);
  for (let y = 0; y < HEIGHT; y++) {
    for (let x = 0; x < WIDTH; x++) {
      const colour = Math.hypot(x - discLeft - RADIUS, y - 800) < RADIUS ? [220, 30, 30] : [x / 8, y / 12, 200];
      data.set([...colour.map((level) => level + brighter), 255], (y * WIDTH + x) * 4);
    }
  }
  return { width: WIDTH, height: HEIGHT, data };
}

/** The peer is whichever library is faster in each case. Nobody draws a picture of the differences. */
export async function benchCompare(): Promise<Results> {
  const expected = screen();
  const cases = {
    equal: screen(),
    'a moved shape': screen({ discLeft: 400 }),
    'all off by one': screen({ brighter: 1 }),
  };
  const details: Record<string, Figures> = {};
  const total = { ours: 0, peer: 0 };
  for (const [name, actual] of Object.entries(cases)) {
    const runners = {
      ours: () => comparePictures(expected, actual).matches,
      pixelmatch: () => pixelmatch(expected.data, actual.data, undefined, WIDTH, HEIGHT) === 0,
      blazediff: () => (diff(expected, actual) as { count?: number }).count === 0,
    };
    if (new Set(Object.values(runners).map((run) => run())).size > 1)
      throw new Error(`The verdicts on ${name} differ.`);
    const { ours, ...libraries } = await race(30, runners);
    const peer = Math.min(...Object.values(libraries));
    details[name] = { ours, peer };
    total.ours += ours;
    total.peer += peer;
  }
  return { compare: { ...total, details } };
}
