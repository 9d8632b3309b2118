import { readFileSync } from 'node:fs';
import { z } from 'zod';
import { InfrastructureError, InputError } from '../../support/errors.js';
import { MOST_COPIES } from '../fleet/choice.js';
import { type Access, accessTo, askForJson } from './http.js';

const UPLOAD_LIMIT_MS = 300_000;
const USUAL_QUEUE_MS = 15 * 60_000;
const LONGEST_QUEUE_MS = 30 * 60_000;
const IDLE_LIMIT_SECONDS = 300;
/** A shorter user name would be found all over a log, and hiding it would ruin the text. */
const SHORTEST_HIDDEN_USER = 6;
/** The most that Sauce Labs allows on a real device. */
const SAUCE_IDLE_LIMIT_SECONDS = 90;
const SAUCE_REGIONS = ['us-west-1', 'us-east-4', 'eu-central-1'];

interface Wish {
  device: string;
  version: string;
  app: string;
}

interface Cloud {
  title: string;
  variables: [user: string, key: string];
  addresses(): { hub: string; upload: string };
  /** The fields of the upload's form that hold the APK, and its name. */
  form: { file: string; name: string };
  /** From the upload's answer to the value of the `app` capability. */
  uploaded: z.ZodType<string>;
  /** Video is off everywhere, as recording the screen would cost the frames that are being counted. */
  capabilities(wish: Wish): Record<string, unknown>;
}

const appUrl = z.object({ app_url: z.string() }).transform(({ app_url }) => app_url);

const CLOUDS: Record<string, Cloud> = {
  browserstack: {
    title: 'BrowserStack',
    variables: ['BROWSERSTACK_USERNAME', 'BROWSERSTACK_ACCESS_KEY'],
    addresses: () => ({
      hub: 'https://hub-cloud.browserstack.com/wd/hub',
      upload: 'https://api-cloud.browserstack.com/app-automate/upload',
    }),
    form: { file: 'file', name: 'custom_id' },
    uploaded: appUrl,
    capabilities: ({ device, version, app }) => ({
      'appium:app': app,
      'bstack:options': {
        ...{ deviceName: device, osVersion: version, projectName: 'droidproof', appiumVersion: '2.6.0' },
        ...{ deviceLogs: true, video: false, idleTimeout: IDLE_LIMIT_SECONDS },
      },
    }),
  },
  saucelabs: {
    title: 'Sauce Labs',
    variables: ['SAUCE_USERNAME', 'SAUCE_ACCESS_KEY'],
    addresses() {
      const region = process.env.SAUCE_REGION || 'us-west-1';
      if (!SAUCE_REGIONS.includes(region)) {
        throw new InputError(`SAUCE_REGION is "${region}". Set it to one of: ${SAUCE_REGIONS.join(', ')}.`);
      }
      return {
        hub: `https://ondemand.${region}.saucelabs.com/wd/hub`,
        upload: `https://api.${region}.saucelabs.com/v1/storage/upload`,
      };
    },
    form: { file: 'payload', name: 'name' },
    uploaded: z.object({ item: z.object({ id: z.string() }) }).transform(({ item }) => `storage:${item.id}`),
    capabilities: ({ device, version, app }) => ({
      ...{ 'appium:app': app, 'appium:deviceName': device, 'appium:platformVersion': version },
      'appium:newCommandTimeout': SAUCE_IDLE_LIMIT_SECONDS,
      // By default Sauce Labs adds its own code to an app, switches animations off, and takes a screenshot at each step.
      'sauce:options': {
        ...{ name: 'droidproof', appiumVersion: 'latest', recordVideo: false, recordScreenshots: false },
        ...{ resigningEnabled: false, enableAnimations: true },
      },
    }),
  },
  lambdatest: {
    title: 'LambdaTest',
    variables: ['LT_USERNAME', 'LT_ACCESS_KEY'],
    addresses: () => ({
      hub: 'https://mobile-hub.lambdatest.com/wd/hub',
      upload: 'https://manual-api.lambdatest.com/app/upload/realDevice',
    }),
    form: { file: 'appFile', name: 'name' },
    uploaded: appUrl,
    capabilities: ({ device, version, app }) => ({
      'lt:options': {
        ...{ w3c: true, platformName: 'Android', deviceName: device, platformVersion: version, isRealMobile: true },
        ...{ app, project: 'droidproof', appiumVersion: '2.12.1', devicelog: true, video: false },
        idleTimeout: IDLE_LIMIT_SECONDS,
      },
    }),
  },
};

/** How long the cloud may keep a request in its queue. One that is given up earlier may still get a device, and a bill. */
export function queueLimitMs(capabilities: Record<string, unknown>): number {
  const chosen = z.object({ sessionCreationTimeout: z.coerce.number().int().min(0).max(LONGEST_QUEUE_MS) });
  return chosen.safeParse(capabilities['sauce:options']).data?.sessionCreationTimeout ?? USUAL_QUEUE_MS;
}

export interface CloudChoice {
  cloud: Cloud;
  /** The choice without its number of copies. */
  label: string;
  device: string;
  version: string;
  copies: number;
  hub: Access;
  upload: Access;
}

export function isCloud(choice: string): boolean {
  return Object.keys(CLOUDS).some((name) => choice.toLowerCase().startsWith(name));
}

/** Reads `CLOUD:DEVICE:VERSION[:COPIES]`, and that cloud's credentials. */
export function parseCloudChoice(choice: string): CloudChoice {
  const [name = '', device = '', version = '', copies = '1', ...rest] = choice.split(':').map((part) => part.trim());
  const cloud = Object.hasOwn(CLOUDS, name) ? CLOUDS[name] : undefined;
  // What was given is not repeated, in case it holds a key.
  if (!cloud || !/^[^\p{Cc}@]+$/u.test(device) || !/^\d{1,2}(\.\d+){0,2}$/.test(version) || rest.length > 0) {
    throw new InputError(
      `Give a cloud as --device CLOUD:DEVICE:VERSION[:COPIES], such as "browserstack:Google Pixel 8:14.0:2". ` +
        `The clouds are ${Object.keys(CLOUDS).join(', ')}.`,
    );
  }
  const label = [name, device, version].join(':');
  if (!/^[1-9]\d*$/.test(copies) || Number(copies) > MOST_COPIES) {
    throw new InputError(`--device ${label}: the number of copies must be from 1 to ${MOST_COPIES}.`);
  }
  const { hub, upload } = cloud.addresses();
  return {
    cloud,
    label,
    device,
    version,
    copies: Number(copies),
    hub: enter(cloud, hub),
    upload: enter(cloud, upload),
  };
}

function enter({ title, variables }: Cloud, address: string): Access {
  const [user = '', key = ''] = variables.map((name) => process.env[name]?.trim());
  if (!user || !key) throw new InputError(`${title} needs ${variables.join(' and ')} in the environment.`);
  const { connection, secrets } = accessTo(redirected(new URL(address)), { user, key });
  return { connection, secrets: user.length >= SHORTEST_HIDDEN_USER ? [...secrets, user] : secrets };
}

/** For a stand-in on this machine, which finds the real host at the start of the path. */
function redirected(url: URL): URL {
  const port = process.env.DROIDPROOF_CLOUD_PORT;
  if (port === undefined) return url;
  if (!/^[1-9]\d{0,4}$/.test(port) || Number(port) > 65535) {
    throw new InputError(`DROIDPROOF_CLOUD_PORT is "${port}". Set it to a port from 1 to 65535, or unset it.`);
  }
  return new URL(`http://127.0.0.1:${port}/${url.host}${url.pathname}`);
}

/** Returns the cloud's own name for the app. */
export async function uploadApp({ cloud, upload }: CloudChoice, apk: string, name: string): Promise<string> {
  const body = new FormData();
  body.set(cloud.form.file, new Blob([readFileSync(apk)]), name);
  body.set(cloud.form.name, name);
  const remedy = `Check ${cloud.variables.join(' and ')}.`;
  const app = cloud.uploaded.safeParse(await askForJson(upload, { body, limitMs: UPLOAD_LIMIT_MS, remedy })).data;
  if (app) return app;
  throw new InfrastructureError(`${cloud.title} did not name the uploaded app. Check that the account can test apps.`);
}
