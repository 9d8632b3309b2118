// Every host here ends in .invalid, which no resolver answers, so a request that is seen can only have come by the proxy.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, it } from 'node:test';
import { zipSync } from 'fflate';
import { runSdkTool } from '../../src/devices/emulator/sdk-manager.js';
import { parseServerUrl } from '../../src/devices/remote/farm.js';
import { askForJson } from '../../src/devices/remote/http.js';
import { runProgram } from '../../src/support/child.js';
import { InputError } from '../../src/support/errors.js';
import { downloadEnvironment, exemptLoopback, proxyFor, withoutProxies } from '../../src/support/proxy.js';
import { request } from '../../src/support/request.js';
import { sha256 } from '../../src/support/secret.js';
import { fetchAdb } from '../../src/toolchain/adb-program.js';
import { findJdk } from '../../src/toolchain/jdk.js';
import { settingsWithProxies } from '../../src/toolchain/maven-proxy.js';
import { mavenCommand, runMaven } from '../../src/toolchain/maven.js';
import { runNpm } from '../../src/toolchain/npm.js';
import { folderWith } from '../support/folders.js';
import { serve } from '../support/mock-cloud.js';
import { startMockProxy } from '../support/mock-proxy.js';
import { fc } from '../support/property.js';

const CREDENTIALS = 'ann:p@ss<&>#1';
const isWindows = process.platform === 'win32';

describe('choosing a proxy', () => {
  const chosen = (url, env) => proxyFor(new URL(url), env)?.variable;
  const isExempt = (url, list, name = 'NO_PROXY') => !chosen(url, { HTTP_PROXY: 'proxy.invalid:1', [name]: list });

  it('never takes one for loopback, whatever NO_PROXY says', () => {
    const hosts = ['127.0.0.1', '127.8.9.1', '127.1', 'localhost', 'a.LOCALHOST.', '[::1]', '[::ffff:127.0.0.1]'];
    fc.assert(fc.property(fc.constantFrom(...hosts), fc.string(), (host, list) => isExempt(`http://${host}:1`, list)));
    assert.ok(!isExempt('http://127.0.0.1.invalid', '') && !isExempt('http://notlocalhost', ''));
  });

  it('reads either case, by the scheme, and passes over an empty variable', () => {
    const env = { http_proxy: 'a', HTTP_PROXY: 'b', https_proxy: '', HTTPS_PROXY: 'c' };
    assert.deepEqual(
      [chosen('http://a.invalid', env), chosen('https://a.invalid', env)],
      ['http_proxy', 'HTTPS_PROXY'],
    );
    assert.equal(chosen('https://a.invalid', { HTTP_PROXY: 'a' }), 'HTTP_PROXY');
    assert.equal(chosen('https://a.invalid', { all_proxy: 'a' }), 'all_proxy');
    assert.equal(chosen('http://a.invalid', { HTTPS_PROXY: 'a', ALL_PROXY: 'socks5://b' }), undefined);
  });

  it('reads NO_PROXY as people write it', () => {
    const cases = {
      'https://grid.corp.invalid': {
        exempt: [
          '*',
          'corp.invalid',
          '.corp.invalid',
          '*.CORP.invalid',
          'grid.*',
          'grid.corp.invalid:443',
          'a, invalid',
          '"a;invalid"',
          'a|invalid',
          'https://grid.corp.invalid/',
        ],
        not: ['', 'orp.invalid', 'grid', 'corp.invalid:80', 'grid.corp.invali.', '10.0.0.0/8', '(', '<local>'],
      },
      'http://192.0.2.77:4444': {
        exempt: ['192.0.2.77', '192.0.2.77:4444', '192.0.2.64/26', '192.0.2.1/24', '192.0.*', '192.0.*.*'],
        not: ['2.77', '192.0.2.7', '192.0.2.0/26', '192.0.2.77/99', '::1'],
      },
      'http://[2001:db8::7]:4444': {
        exempt: ['2001:db8::7', '[2001:DB8::7]:4444', '2001:db8::/32'],
        not: ['2001:db8::8'],
      },
    };
    for (const [url, { exempt, not }] of Object.entries(cases)) {
      for (const name of ['no_proxy', 'NO_PROXY']) {
        assert.deepEqual(
          [...exempt, ...not].filter((list) => isExempt(url, list, name)),
          exempt,
        );
      }
    }
  });

  it('refuses a value that is no HTTP proxy, without repeating it', () => {
    for (const value of ['ftp://ann:secret@a:1', 'http://ann:secret#1@a:1', 'http://ann:secret%@a', 'secret a']) {
      assert.throws(
        () => chosen('https://a.invalid', { https_proxy: value }),
        (error) =>
          error instanceof InputError && /^https_proxy is not/.test(error.message) && !/secret/.test(error.message),
      );
    }
  });

  it('leaves a SOCKS proxy to the programs that can use it', () => {
    const env = { https_proxy: 'socks5h://a:1', no_proxy: 'b' };
    assert.deepEqual([chosen('https://a.invalid', env), downloadEnvironment(env)], [undefined, {}]);
  });

  it("adds only loopback for a project's own workers", () => {
    const env = { HTTP_PROXY: 'a', no_proxy: '*' };
    exemptLoopback(env);
    assert.deepEqual(env, { HTTP_PROXY: 'a', no_proxy: '*', NO_PROXY: '*,localhost,127.0.0.1,::1' });
  });
});

describe("Maven's settings", () => {
  const env = { HTTPS_PROXY: 'proxy.invalid', NO_PROXY: '.corp.invalid,a.invalid:8081,10.0.0.0/8,172.16.0.0/15,(' };

  it('get the proxy, and its exceptions in the form that Maven reads', () => {
    const settings = settingsWithProxies(
      '<settings><proxies><proxy><active>false</active></proxy></proxies></settings>',
      env,
    );
    assert.match(settings, /<protocol>https<.*<host>proxy.invalid<.*<port>80</);
    const direct =
      'corp.invalid|*.corp.invalid|a.invalid|*.a.invalid|10.*|172.16.*|172.17.*|localhost|*.localhost|127.0.0.1';
    assert.ok(settings.includes(`<nonProxyHosts>${direct}<`), settings);
  });

  it('are left alone if they have a proxy, or cannot be read', () => {
    for (const own of ['<settings><proxies><proxy><host>a</host></proxy></proxies></settings>', '<settings', ''])
      assert.equal(settingsWithProxies(own, env), undefined);
  });
});

describe('behind a proxy that asks for a password', () => {
  const usual = { ...process.env };
  let proxy, answer;

  beforeEach(async () => {
    answer = () => [404, ''];
    proxy = await startMockProxy((...request) => answer(...request), CREDENTIALS);
    for (const name of Object.keys(withoutProxies())) delete process.env[name];
  });

  afterEach(() => {
    proxy.close();
    for (const name of Object.keys(process.env)) if (!(name in usual)) delete process.env[name];
    Object.assign(process.env, usual);
  });

  it('an upload to a farm arrives whole, and loopback is reached directly', async (t) => {
    process.env.http_proxy = proxy.url;
    answer = (_, sent) => [200, { isWhole: /filename="a.apk"[^]*content/.test(sent) }];
    const body = new FormData();
    body.set('file', new Blob(['content']), 'a.apk');
    const local = await serve(async () => [200, { isLocal: true }]);
    t.after(local.close);
    const ask = (url) => askForJson(parseServerUrl(url), { body, limitMs: 60_000 });
    assert.deepEqual(
      [await ask('http://farm.invalid/up'), await ask(local.url)],
      [{ isWhole: true }, { isLocal: true }],
    );
    assert.deepEqual(proxy.seen, ['POST http://farm.invalid/up']);
  });

  it('https goes through a tunnel, and a refusal names the variable', async () => {
    process.env.HTTPS_PROXY = proxy.url;
    await assert.rejects(request('https://cloud.invalid', { limitMs: 60_000 }), /403.*the proxy in HTTPS_PROXY/i);
    assert.deepEqual(proxy.seen, ['CONNECT cloud.invalid:443']);
  });

  it('adb is fetched, with a route chosen anew after a redirect', async (t) => {
    process.env.HTTP_PROXY = proxy.url;
    const wheel = zipSync({ 'adbutils/binaries/adb': Buffer.from('program') });
    const index = await serve(async () => [200, '<a href="http://files.invalid/a.whl">']);
    t.after(index.close);
    answer = ({ url }) => (url.endsWith('.whl') ? [200, wheel] : [302, '', { location: index.url }]);
    await fetchAdb({ file: 'a.whl', sha256: sha256(wheel) }, 'http://index.invalid', folderWith());
    assert.deepEqual(proxy.seen, ['GET http://index.invalid/adbutils/', 'GET http://files.invalid/a.whl']);
  });

  it('npm uses one that is named with no scheme', async () => {
    process.env.HTTPS_PROXY = proxy.url.replace('http://', '');
    const args = ['view', 'a', '--registry=https://npm.invalid', '--fetch-retries=0', '--no-update-notifier'];
    await assert.rejects(runNpm(args, folderWith()));
    assert.deepEqual([...new Set(proxy.seen)], ['CONNECT npm.invalid:443']);
  });

  it(
    "Maven uses it, and keeps the user's mirror",
    { skip: mavenCommand().at(-1).includes('mvnw') && 'Needs Maven' },
    async () => {
      const jdk = findJdk();
      const mirror = '<mirror><id>own</id><mirrorOf>central</mirrorOf><url>https://maven.invalid</url></mirror>';
      const settings = `\uFEFF<settings xmlns="http://maven.apache.org/SETTINGS/1.0.0">\r\n<mirrors>${mirror}</mirrors></settings>`;
      const home = folderWith({ '.m2/settings.xml': settings });
      Object.assign(process.env, { HOME: home, USERPROFILE: home, DROIDPROOF_CACHE: home, https_proxy: proxy.url });
      await assert.rejects(runMaven(jdk, [`-Dmaven.repo.local=${home}`, 'dev.droidproof:absent:1:goal']));
      assert.deepEqual([...new Set(proxy.seen)], ['CONNECT maven.invalid:443']);
    },
  );

  it("Maven's wrapper uses one in upper case", { skip: isWindows && "There it uses the system's proxy" }, async () => {
    const [shell, wrapper] = mavenCommand({ PATH: '' });
    const env = { MVNW_REPOURL: 'http://wrapper.invalid', MAVEN_USER_HOME: folderWith() };
    await assert.rejects(
      runProgram(shell, [wrapper], { env: { ...downloadEnvironment({ HTTP_PROXY: proxy.url }), ...env } }),
    );
    assert.match(proxy.seen[0], /^GET http:\/\/wrapper\.invalid\/.*-bin\./);
  });

  it('sdkmanager is given upper case, a scheme and a port, and no empty variable', async () => {
    const script = `console.log(process.env.HTTPS_PROXY, process.env.HTTP_PROXY)`;
    const launchers = { sdkmanager: `#!/bin/sh\nexec node -e '${script}'`, 'sdkmanager.bat': `@node -e "${script}"` };
    const files = Object.entries(launchers).map(([name, text]) => [join('cmdline-tools/latest/bin', name), text]);
    Object.assign(process.env, { https_proxy: 'proxy.invalid', HTTP_PROXY: '' });
    const told = await runSdkTool(folderWith(Object.fromEntries(files), { mode: 0o755 }), 'sdkmanager', []);
    assert.equal(told.trim(), 'http://proxy.invalid:80 undefined');
  });
});
