import assert from 'node:assert/strict';
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, describe, it } from 'node:test';
import { provideDriver } from '../../src/devices/appium/driver.js';
import { startAppium } from '../../src/devices/appium/server.js';
import { entriesOf } from '../../src/support/files.js';
import { plainProgress } from '../../src/support/progress.js';
import { cached, cacheRoot, keyedName } from '../../src/toolchain/cache.js';
import { provideIdentity } from '../../src/toolchain/identity.js';
import { findJdk } from '../../src/toolchain/jdk.js';
import { folderWith } from '../support/folders.js';

const DAY_MS = 86_400_000;

beforeEach(() => void (process.env.DROIDPROOF_CACHE = folderWith()));

describe('the cache', () => {
  it('builds an entry once when it is asked for twice at once', async () => {
    let builds = 0;
    const build = async (folder) => writeFileSync(join(folder, 'file'), String(++builds));
    const folders = await Promise.all([cached('twice', build), cached('twice', build)]);
    assert.deepEqual(
      folders.map((folder) => readFileSync(join(folder, 'file'), 'utf8')),
      ['1', '1'],
    );
  });

  it('keeps nothing of a build that failed', async () => {
    const fail = async (folder) => {
      writeFileSync(join(folder, 'half'), '');
      throw new Error('cut off');
    };
    await assert.rejects(cached('failed', fail), /cut off/);
    assert.deepEqual(readdirSync(await cached('failed', async () => undefined)), []);
  });
});

describe('pruning', () => {
  const use = (key, build = async () => undefined) => cached(keyedName('tool', [], key), build);
  const letPass = (days) => {
    const then = new Date(Date.now() - days * DAY_MS);
    for (const path of entriesOf(cacheRoot(), { recursive: true })) utimesSync(path, then, then);
  };
  const made = (name) => mkdirSync(join(cacheRoot(), name), { recursive: true }) && join(cacheRoot(), name);

  it('removes an entry after a month without use, and not what it links to', async () => {
    const linked = folderWith({ file: '' });
    const unused = await use('unused', async (folder) => symlinkSync(linked, join(folder, 'link'), 'junction'));
    const used = await use('used');
    letPass(29);
    await use('new');
    assert.ok(existsSync(unused));
    letPass(31);
    await use('used');
    await use('newer');
    assert.deepEqual([unused, used, join(linked, 'file')].map(existsSync), [false, true, true]);
    assert.deepEqual(readdirSync(join(cacheRoot(), 'tmp')), []);
    assert.ok(existsSync(await use('unused')));
  });

  it('leaves the identity, AVDs, scratch folders, and all that is not its own', async () => {
    const others = [keyedName('avd/api35', []), 'tmp/grid-1', 'maven', keyedName('photos', []), 'tool-mine'].map(made);
    const kept = [await cached('identity', async () => undefined), ...others];
    for (const key of ['first', 'second', 'third']) {
      letPass(400);
      await use(key);
    }
    assert.deepEqual(kept.filter(existsSync), kept);
  });

  it("keeps a user's build for two days, and for as long as a process that has slept still uses it", async (t) => {
    t.mock.timers.enable({ apis: ['setInterval'] });
    const held = await cached(keyedName('fixture-a-with', [], 'held'), async () => undefined);
    const left = made(keyedName('fixture-a-with', [], 'left'));
    await use('first');
    letPass(3);
    t.mock.timers.tick(60_000);
    await use('second');
    assert.deepEqual([held, left].map(existsSync), [true, false]);
  });

  it("gives an earlier version's entry a month from when it is first seen", async () => {
    const earlier = made(keyedName('tool', [], 'earlier'));
    letPass(400);
    await use('first');
    assert.ok(existsSync(earlier));
    letPass(31);
    await use('second');
    assert.ok(!existsSync(earlier));
  });
});

describe('a cache whose name has a space, #, % and a letter that is not ASCII', () => {
  beforeEach(() => void (process.env.DROIDPROOF_CACHE = join(folderWith(), 'C# 100%41 Zoë')));

  it('serves a JVM where no locale is set', async (t) => {
    process.env.LC_ALL = 'C';
    t.after(() => delete process.env.LC_ALL);
    assert.ok(existsSync((await provideIdentity(findJdk())).keystore));
  });

  it('lets Appium load its driver', async () => {
    const log = join(folderWith(), 'appium.log');
    const tools = { adb: { androidHome: folderWith() }, jdk: findJdk() };
    const appium = await startAppium(await provideDriver('current', plainProgress), tools, log, [
      '--log-level',
      'debug',
    ]);
    await appium.stop();
    assert.match(readFileSync(log, 'utf8'), /AndroidUiautomator2Driver has been successfully loaded/);
  });
});
