import assert from 'node:assert/strict';
import { join } from 'node:path';
import { after, beforeEach, describe, it } from 'node:test';
import { inspect } from 'node:util';
import { remote } from 'webdriverio';
import { describeDevice } from '../../src/devices/device-info.js';
import { describeRemote } from '../../src/devices/remote/appium-link.js';
import { backOff } from '../../src/devices/remote/back-off.js';
import { openFarms, requireValidFarms } from '../../src/devices/remote/farm.js';
import { settleAddress } from '../../src/devices/remote/grid-address.js';
import { DESCRIBING_PROPERTIES } from '../../src/devices/remote/remote-fixture.js';
import { describeRefusal } from '../../src/run/worker/session-refusal.js';
import { withoutSecrets } from '../../src/support/secret.js';
import { farmBuildOf } from '../../src/toolchain/fixture-apk.js';
import { folderWith } from '../support/folders.js';
import { KEY, serve, startMockCloud, TOKEN, USER } from '../support/mock-cloud.js';
import { fc } from '../support/property.js';

const fixture = { apk: { file: join(folderWith({ 'farm.apk': 'the build for farms' }), 'fixture.apk') } };
const cloud = await startMockCloud();
const warnings = [];
const open = (...choices) =>
  openFarms(choices, fixture, { step: (_, work) => work(), warn: (text) => warnings.push(text) });
const isDiscreet = (error) => ![KEY, TOKEN, 'hunter2'].some((secret) => inspect(error).includes(secret));

beforeEach(() => void Object.assign(process.env, cloud.env));
after(() => cloud.close());

async function serving(test, status, answer) {
  const requests = [];
  const server = await serve(async (request) => requests.push(request) && [status, answer]);
  test.after(server.close);
  return { ...server, requests };
}

describe('a cloud', () => {
  for (const name of ['browserstack', 'saucelabs', 'lambdatest']) {
    it(`${name} gets the fixture once, and gives seats that WebdriverIO can open`, async () => {
      cloud.seen.uploads.length = 0;
      const seats = await open(`${name}:Pixel 8:14.0:2`, `${name}:Galaxy S23:13`);
      assert.deepEqual(
        cloud.seen.uploads.map(({ bytes }) => String(bytes)),
        ['the build for farms'],
      );
      assert.deepEqual(
        seats.map((seat) => seat.name),
        [`${name}:Pixel 8:14.0#1`, `${name}:Pixel 8:14.0#2`, `${name}:Galaxy S23:13#1`],
      );
      assert.equal(new Set(seats.map(({ group }) => group)).size, 2);
      const [{ connection, secrets, ...rest }] = seats;
      await (await remote({ ...connection, capabilities: rest.capabilities, logLevel: 'silent' })).deleteSession();
      assert.deepEqual(cloud.seen.sessions.at(-1), { device: 'Pixel 8', version: '14.0' });
      for (const secret of [USER, KEY, TOKEN]) {
        assert.ok(secrets.includes(secret));
        assert.ok(!JSON.stringify({ ...rest, ...connection, headers: undefined }).includes(secret));
      }
    });
  }

  it("gets the user's capabilities over its usual ones, and is waited for past its queue", async () => {
    const own = {
      'appium:adbExecTimeout': null,
      'sauce:options': { appiumVersion: null, sessionCreationTimeout: 1_800_000, tags: ['a'] },
      'LT:Options': { video: true },
    };
    const progress = { step: (_, work) => work() };
    const [sauce, lambda] = await openFarms(['saucelabs:Pixel 8:14', 'lambdatest:Pixel 8:14'], fixture, progress, own);
    assert.deepEqual(sauce.capabilities['sauce:options'], {
      ...{ name: 'droidproof', recordVideo: false, recordScreenshots: false, resigningEnabled: false },
      ...{ enableAnimations: true, sessionCreationTimeout: 1_800_000, tags: ['a'] },
    });
    assert.equal(sauce.capabilities['appium:newCommandTimeout'], 90);
    const { video, deviceName } = lambda.capabilities['lt:options'];
    assert.deepEqual([video, deviceName], [true, 'Pixel 8']);
    const named = ({ capabilities }) => Object.keys(capabilities).filter((name) => /options|adbExec/i.test(name));
    assert.deepEqual([named(sauce), named(lambda)], [['sauce:options'], ['lt:options']]);
    assert.deepEqual([sauce.openLimitMs / 60_000, lambda.openLimitMs / 60_000], [40, 25]);
  });

  it('is asked again after ever longer pauses while it is busy, and otherwise at once', () => {
    const seat = { connection: { protocol: 'https', hostname: 'cloud.invalid', port: 443, path: '/' } };
    const refused = (error) => describeRefusal(error, { seat }, {});
    const [full, absent] = [refused('BROWSERSTACK_QUEUE_SIZE_EXCEEDED'), refused('No such device')];
    const faults = [full, refused('Concurrency limit exceeded'), undefined, absent, 'The queue test hung', full];
    const pauseAfter = backOff();
    assert.deepEqual(
      faults.map((fault) => pauseAfter(fault) / 1000),
      [30, 120, 0, 0, 0, 30],
    );
  });

  it("is known to be busy by its own words, and not by the request's", () => {
    const seat = { connection: { protocol: 'https', hostname: 'parallel.invalid', port: 443, path: '/' } };
    const pauses = (error) => backOff()(describeRefusal(error, { seat }, { HTTPS_PROXY: 'proxy.invalid' })) > 0;
    const busy = [
      'All parallel tests are currently in use, including the queued tests.',
      "[BROWSERSTACK_TIER_LIMIT_EXCEEDED] Tier limit exceeded for device 'Google Pixel 8'.",
      "You've exceeded your Sauce Labs concurrency limit",
      'Unable to find available device within 900000ms',
      'Unable to find device within 900000ms',
    ];
    const absent = 'There is no device that matches your criteria. DesiredCapabilities: {"build":"merge-queue"}';
    assert.deepEqual([...busy, absent].filter(pauses), busy);
  });

  it("has the credentials among the user's own capabilities hidden", async () => {
    const own = {
      'df:token': 'a "quoted" token',
      'appium:unlockKey': '1111',
      'sauce:options': { accessKey: 'another-key', build: 'nightly', logins: [{ password: 'hunter2' }] },
    };
    const [seat] = await openFarms(['saucelabs:Pixel 8:14'], fixture, { step: (_, work) => work() }, own);
    assert.deepEqual(JSON.parse(withoutSecrets(JSON.stringify(own), seat.secrets)), {
      'df:token': '[hidden]',
      'appium:unlockKey': '1111',
      'sauce:options': { accessKey: '[hidden]', build: 'nightly', logins: [{ password: '[hidden]' }] },
    });
  });

  it('is reached in the region that SAUCE_REGION names', async () => {
    process.env.SAUCE_REGION = 'eu-central-1';
    const [{ connection }] = await open('saucelabs:Pixel 8:14');
    assert.equal(connection.path, '/ondemand.eu-central-1.saucelabs.com/wd/hub');
    assert.match(cloud.seen.uploads.at(-1).path, /^\/api\.eu-central-1\./);
    process.env.SAUCE_REGION = 'elsewhere.example/';
    assert.throws(() => requireValidFarms(['saucelabs:Pixel 8:14']), /SAUCE_REGION .* us-west-1/);
  });

  it('names the variables when its credentials are missing or refused', async () => {
    process.env.LT_ACCESS_KEY = ' ';
    assert.throws(() => requireValidFarms(['lambdatest:Pixel 8:14']), {
      name: 'InputError',
      message: /LT_USERNAME and LT_ACCESS_KEY/,
    });
    process.env.LT_ACCESS_KEY = 'hunter2';
    await assert.rejects(
      open('lambdatest:Pixel 8:14'),
      /refused access \(401\)\. Check LT_USERNAME and LT_ACCESS_KEY\.$/,
    );
  });

  it('cannot get the credentials into an error by quoting them', async (test) => {
    for (const status of [200, 302, 500]) {
      const { port } = await serving(test, status, `${'.'.repeat(290)}${KEY} ${TOKEN}`);
      process.env.DROIDPROOF_CLOUD_PORT = String(port);
      await assert.rejects(
        open('browserstack:Pixel 8:14'),
        (error) => error.message.includes('[hidden]') && !error.message.includes(KEY.slice(0, 6)),
      );
    }
  });
});

describe('a value of --device for a farm', () => {
  it('is refused when it is malformed, and never repeated with a password', () => {
    const clouds = [
      '',
      ':Pixel',
      '::14',
      ':Pixel:new',
      ':Pixel:14:0',
      ':Pixel:14:17',
      ':Pixel:14:2:2',
      ':me:hunter2',
      'x:Pixel:14',
    ];
    const urls = [
      'ftp://me:hunter2@h',
      'http://',
      'http://me:hunter2%@h',
      'http://me:12/hunter2@h',
      'http://h?key=hunter2',
      'http://me:hunter2@h:99999',
    ];
    for (const value of [...clouds.map((rest) => `browserstack${rest}`), ...urls]) {
      assert.throws(
        () => requireValidFarms([value]),
        (error) => error.name === 'InputError' && isDiscreet(error),
        value,
      );
    }
  });

  it('is either accepted or an InputError, whatever it is', () => {
    const start = fc.constantFrom('http://', 'https://a:', 'saucelabs:', 'lambdatest:a:', 'BrowserStack');
    fc.assert(
      fc.property(start, fc.string(), (prefix, rest) => {
        try {
          requireValidFarms([prefix + rest]);
        } catch (error) {
          assert.equal(error.name, 'InputError');
        }
      }),
    );
  });
});

describe('a server', () => {
  const android = (more) => ({
    stereotype: { platformName: 'ANDROID', 'se:vncEnabled': true, ...more },
    session: null,
  });
  const node = (slots, more) => ({ uri: 'http://node:5555', availability: 'UP', slots, ...more });
  const gridOf = (test, ...nodes) => serving(test, 200, { value: { ready: true, nodes } });

  it('that is a Grid gives a seat for each native Android slot that can be used', async (test) => {
    const [on14, on15] = ['14', '15'].map((version) => android({ 'appium:platformVersion': version }));
    const others = [
      android({ browserName: 'chrome' }),
      android({ 'appium:automationName': 'Espresso' }),
      { stereotype: { platformName: 'linux' } },
    ];
    const { url } = await gridOf(
      test,
      node([on14, on15, ...others]),
      node([on14, on14], { maxSessions: 1 }),
      node([on15], { availability: 'DOWN' }),
      node([on15], { availability: 'DRAINING' }),
    );
    const seats = await open(url, `${url}/`);
    assert.deepEqual(
      seats.map(({ name, capabilities }) => [name, capabilities['appium:platformVersion']]),
      [
        [`${url}#1`, '14'],
        [`${url}#2`, '15'],
        [`${url}#3`, '14'],
      ],
    );
    assert.deepEqual(
      seats.map(({ group }) => group === seats[0].group),
      [true, false, true],
    );
    assert.equal(seats[0].capabilities['appium:settings[waitForIdleTimeout]'], 0);
    assert.ok(!('se:vncEnabled' in seats[0].capabilities));
  });

  it('made by droidproof has one group for each profile, and a seat that selects each node', async (test) => {
    const nodes = ['a', 'a', 'b'].map((profile, id) =>
      node([android({ 'droidproof:deviceProfile': profile, 'droidproof:node': `${id}` })]),
    );
    const seats = await open((await gridOf(test, ...nodes)).url);
    assert.deepEqual(
      seats.map(({ group, capabilities }) => [group === seats[0].group, capabilities['droidproof:node']]),
      [
        [true, '0'],
        [true, '1'],
        [false, '2'],
      ],
    );
  });

  it('is not used where it has the fixture of another version', async (test) => {
    const [ours, theirs] = [farmBuildOf('').versionName, 'farm-0'].map((version) =>
      node([android({ 'droidproof:fixture': version })]),
    );
    assert.equal((await open((await gridOf(test, ours, theirs)).url)).length, 1);
    assert.match(warnings.at(-1), /^1 of the slots .* another version/);
    await assert.rejects(open((await gridOf(test, theirs)).url), /another version of droidproof/);
  });

  it("is used where it has someone's additions, unless it is a host device, which could not run ours", async (test) => {
    const theirs = { 'droidproof:fixture': `${farmBuildOf('').versionName}-with-0a` };
    const [emulator, host] = ['emulator-api35', 'host-api37'].map((profile) =>
      node([android({ ...theirs, 'droidproof:deviceProfile': profile })]),
    );
    assert.equal((await open((await gridOf(test, emulator)).url)).length, 1);
    await assert.rejects(open((await gridOf(test, host)).url), /other java keys/);
  });

  it('that is Appium gives one seat, with the URL’s credentials in a header only', async (test) => {
    const { port, url, requests } = await serving(test, 200, { value: { ready: true, build: { version: '3.9.0' } } });
    const [seat, ...others] = await open(`http://${USER}:${encodeURIComponent(KEY)}@127.0.0.1:${port}/wd/hub/`);
    assert.deepEqual([seat.choice, seat.connection.path, others], [`${url}/wd/hub`, '/wd/hub', []]);
    assert.deepEqual([requests[0].url, requests[0].headers.authorization], ['/wd/hub/status', `Basic ${TOKEN}`]);
    assert.deepEqual(seat.secrets, [TOKEN, KEY, encodeURIComponent(KEY)]);
  });

  it('that is empty, of another kind or gone is an infrastructure error with a remedy', async (test) => {
    const failsWith = (url, message) => assert.rejects(open(url), { name: 'InfrastructureError', message });
    await failsWith((await gridOf(test)).url, /no slot for native Android apps .* droidproof grid --hub/);
    await failsWith((await serving(test, 200, [])).url, /is not a WebDriver server/);
    await failsWith((await serving(test, 200, '<html>')).url, /did not answer in JSON/);
    await failsWith((await serving(test, 404, 'no')).url, /answered 404[^]*base path/);
    await failsWith((await serving(test, 200, ' '.repeat(17 * 2 ** 20))).url, /limit of 16 MiB/);
    const gone = await serve();
    gone.close();
    await failsWith(gone.url, /did not answer: .*ECONNREFUSED/);
  });
});

describe('a device behind a farm', () => {
  const devices = {
    host: { 'ro.build.version.sdk': '37', 'ro.hardware': 'droidproof', 'ro.droidproof.kernel': 'linux' },
    emulator: { 'ro.build.version.sdk': '35', 'ro.hardware': 'ranchu', 'ro.product.name': 'sdk_gphone64' },
    phone: { 'ro.build.version.sdk': '26', 'ro.hardware': 'qcom', 'ro.product.model': 'Pixel 2' },
  };
  const described = (kind) => describeRemote('id', new Map(Object.entries(devices[kind])), ['1080x1920', '420dpi']);

  it('is asked for every property that describes one over adb', () => {
    const read = new Set();
    for (const properties of Object.values(devices))
      describeDevice('id', { get: (name) => read.add(name) && properties[name] });
    assert.deepEqual([...read].sort(), DESCRIBING_PROPERTIES.toSorted());
  });

  it('has the profile that its node states, if that only adds to what is seen', () => {
    const seen = 'emulator-sdk_gphone64-api35-1080x1920-420dpi';
    const profileWith = (stated) =>
      describeRemote('id', new Map(Object.entries(devices.emulator)), ['1080x1920', '420dpi'], stated).profile;
    assert.equal(profileWith(`${seen}-softgpu`), `${seen}-softgpu`);
    for (const stated of [undefined, 7, 'host-api37', `${seen}-/..`]) assert.equal(profileWith(stated), seen);
  });

  it('keeps its evidence and limits, and lacks adb and what only adb can put back', () => {
    const [host, emulator, phone] = Object.keys(devices).map(described);
    assert.deepEqual([host.kind, host.profile, host.evidence], ['remote', 'host-api37', 'aosp']);
    assert.ok(host.limits.lacks.ashmem && host.limits.lacks.adb && host.limits.models.includes('media-playback'));
    assert.deepEqual(Object.keys(emulator.limits.lacks), ['hidden-api-policy', 'steady-audio-clock', 'adb']);
    assert.deepEqual(
      [phone.profile, phone.evidence, Object.keys(phone.limits.lacks)],
      ['phone-pixel-2-api26-1080x1920-420dpi', 'device', ['adb']],
    );
  });
});

describe('the address of a Grid of our own', () => {
  it('is on loopback, with the event bus just below the hub', async () => {
    const { host, hub, eventPort } = await settleAddress({ port: 0 });
    assert.deepEqual([host, hub.connection.hostname, hub.connection.port - eventPort], ['127.0.0.1', '127.0.0.1', 2]);
  });

  it('is refused when it is taken, a wildcard, or out of its hub’s reach', async () => {
    await assert.rejects(settleAddress({ port: cloud.port }), /is not free/);
    await assert.rejects(settleAddress({ host: '0.0.0.0' }), { name: 'InputError' });
    await assert.rejects(settleAddress({ port: 5000, eventPort: 4999 }), /another --event-port/);
    await assert.rejects(settleAddress({ hub: 'http://hub.invalid:4444' }), /cannot reach loopback/);
  });
});
