import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { DOMParser } from '@xmldom/xmldom';
import { writeAllureResults } from '../../src/report/allure/results.js';
import { toJunit } from '../../src/report/junit.js';
import { readRun } from '../../src/record/read-run.js';
import { STATUSES } from '../../src/record/run-record.js';
import { formatSummary } from '../../src/report/summary.js';
import { verdictOf } from '../../src/regression/verdict.js';
import { Recorder } from '../../src/run/recorder.js';
import { folderWith } from '../support/folders.js';
import { fc } from '../support/property.js';
import { checkRecord, hostRecord, runRecord } from '../support/records.js';

const runOf = (...statuses) => runRecord(statuses.map((status, index) => checkRecord(`A-${index}`, status)));
const parseXml = (xml) =>
  new DOMParser({ onError: (level, why) => level !== 'warning' && assert.fail(why) }).parseFromString(xml, 'text/xml');

describe('the exit code', () => {
  const cases = [
    [0, 'passed', 'skipped', 'observed', 'inconclusive'],
    [1, 'passed', 'failed'],
    [1, 'failed', 'broken'],
    [3, 'passed', 'broken'],
    [3, 'skipped'],
    [3, 'inconclusive'],
  ];
  for (const [code, ...statuses] of cases) {
    it(`is ${code} for ${statuses.join(', ')}`, () => assert.equal(verdictOf(runOf(...statuses)).exitCode, code));
  }

  it('is 1 for inconclusive under --strict', () =>
    assert.equal(verdictOf({ ...runOf('passed', 'inconclusive'), strict: true }).exitCode, 1));
  it('is 3 for a run that did not finish', () =>
    assert.equal(verdictOf({ ...runOf('passed'), complete: false }).exitCode, 3));
});

describe('junit.xml', () => {
  it('counts each status under the right heading', () => {
    const root = parseXml(toJunit(runOf(...STATUSES))).documentElement;
    assert.deepEqual(
      ['tests', 'failures', 'errors', 'skipped'].map((name) => root.getAttribute(name)),
      ['6', '1', '1', '2'],
    );
  });

  it('keeps any text as text', () => {
    const hostile = fc.string({
      unit: fc.constantFrom('<', '>', '&', '"', "'", ']]>', '\0', '\x1b', '\ud800', 'a', '😀'),
    });
    fc.assert(
      fc.property(hostile, (text) => {
        const xml = toJunit(runRecord([checkRecord('A-1', 'failed', { title: text, reason: text, suite: [text] })]));
        assert.equal(parseXml(xml).getElementsByTagName('*').length, 5);
        assert.ok(xml.isWellFormed() && !xml.includes('\0') && !xml.includes('\x1b'));
      }),
    );
  });

  it('is not green for a run that broke before its first check', () => {
    assert.match(toJunit(runRecord([], { complete: false, error: 'No adb.' })), /<error message="No adb\."/);
  });
});

describe('the summary', () => {
  it('names the device and the evidence, and passes on no terminal codes', () => {
    const run = runRecord([checkRecord('A-1', 'failed', { reason: '\x1b[2Jwiped\x07' })]);
    const summary = formatSummary({ run, verdict: verdictOf(run), folder: '.' }, false);
    assert.match(summary, /host-api37: .*not an emulator/);
    assert.match(summary, /1 aosp: /);
    assert.ok(summary.includes('  wiped\n') && !summary.includes('\x1b'));
  });
});

describe('Allure results', () => {
  it('escape text, and take no file from outside the run', () => {
    const outer = folderWith({ 'secret.txt': 'secret', 'run/inside.txt': 'inside' });
    const attachments = ['../secret.txt', 'inside.txt'].map((path) => ({ name: path, type: 'text/plain', path }));
    const observations = [{ name: '<script>', actual: 'a', expected: 'b' }];
    const results = folderWith();
    const run = runRecord([checkRecord('A-1', 'observed', { attachments, observations })]);
    writeAllureResults({ run, folder: join(outer, 'run') }, results);
    const result = JSON.parse(
      readFileSync(
        join(
          results,
          readdirSync(results).find((name) => name.endsWith('-result.json')),
        ),
      ),
    );
    assert.deepEqual(
      result.attachments.map(({ name }) => name),
      ['inside.txt'],
    );
    assert.ok(!result.descriptionHtml.includes('<script>'));
  });
});

describe('run.json', () => {
  const run = runRecord([checkRecord('A-1', 'passed', { title: 'café' })]);
  const json = JSON.stringify(run, null, 2);
  const read = (content) => readRun(folderWith({ 'run.json': content }));

  it('reads the same however it was saved', () => {
    const utf16 = Buffer.from(`\ufeff${json}`, 'utf16le');
    for (const saved of [
      json,
      `\ufeff${json}`,
      json.replaceAll('\n', '\r\n'),
      utf16,
      utf16.subarray(2),
      Buffer.from(utf16).swap16(),
    ]) {
      assert.deepEqual(read(saved), run);
    }
  });

  it('is named when it is cut short, wrong or newer', () => {
    assert.throws(() => read(json.slice(0, 50)), /run\.json is damaged/);
    assert.throws(() => read(Buffer.from(json, 'latin1')), /neither UTF-8 nor UTF-16/);
    assert.throws(() => read(json.replace('"passed"', '"fine"')), /checks\.0\.status/);
    assert.throws(() => read(json.replace('"format": 1', '"format": 2')), /Upgrade droidproof/);
  });

  it('has every planned check from the start, once for each profile, as broken', () => {
    const recorder = new Recorder(folderWith());
    const devices = [hostRecord, { ...hostRecord, id: 'twin' }, { ...hostRecord, id: 'other', profile: 'other' }];
    recorder.plan(
      devices.map((device) => ({ ...device, evidence: 'aosp' })),
      [{ id: 'A-1', title: 't', suite: [], file: 'f', pending: false }],
    );
    const saved = readRun(recorder.folder);
    assert.deepEqual(
      saved.checks.map(({ profile, status }) => [profile, status]),
      [
        ['host-api37', 'broken'],
        ['other', 'broken'],
      ],
    );
    assert.equal(saved.complete, false);
  });

  it('is never written over an earlier run', () => {
    const folder = folderWith({ 'run.json': json });
    assert.throws(() => new Recorder(folder), /not empty/);
    assert.deepEqual(readRun(folder), run);
  });
});
