import { setTimeout as sleep } from 'node:timers/promises';
import { type Display, type ViewNode } from '../display.js';
import { DISPLAY } from '../properties.js';
import { attributeOf, boundsOf, Hierarchy } from './hierarchy.js';
import { WebDriverError } from './webdriver-error.js';

const ELEMENT_KEY = 'element-6066-11e4-a52e-4f735466cecf';

interface PointerAction {
  type: string;
  duration?: number;
  x?: number;
  y?: number;
  origin?: string | Record<string, string>;
}

export interface RequestBody {
  strategy?: string;
  selector?: string;
  context?: string;
  settings?: Record<string, unknown>;
  actions?: { type: string; actions: PointerAction[] }[];
}

/** Gets the request's body, then what the pattern captured. */
type Route = (body: RequestBody, ...captured: string[]) => unknown;

/** The routes of one session, keyed by a pattern for the method and the path after the session's id. */
export function sessionRoutes(display: Display, properties: Map<string, string>): Record<string, Route> {
  const settings: Record<string, unknown> = { waitForIdleTimeout: 10_000, waitForSelectorTimeout: 10_000 };
  const snapshot = async (): Promise<Hierarchy> => new Hierarchy(await display.views());
  const view = async (id: string): Promise<ViewNode> => (await snapshot()).view(id);
  const find = async ({ strategy = '', selector = '', context }: RequestBody): Promise<object[]> =>
    (await snapshot())
      .find(strategy, selector, context)
      .map(({ id }) => ({ ELEMENT: `${id}`, [ELEMENT_KEY]: `${id}` }));
  const { width, height, density } = DISPLAY;

  return {
    'POST /elements': find,
    'POST /element': async (body) => {
      const [first] = await find(body);
      if (first) return first;
      throw new WebDriverError(
        'no such element',
        'An element could not be located on the page using the given search parameters.',
      );
    },
    'GET /element/(\\w+)/text': async (_, id) => attributeOf(await view(id), 'text'),
    'GET /element/(\\w+)/name': async (_, id) => attributeOf(await view(id), 'content-desc'),
    'GET /element/(\\w+)/attribute/([\\w-]+)': async (_, id, name) => attributeOf(await view(id), name),
    'GET /element/(\\w+)/screenshot': async (_, id) => (await display.png(boundsOf(await view(id)))).toString('base64'),
    'GET /element/(\\w+)/(?:rect|size|location)': async (_, id) => {
      const { left: x, top: y, ...size } = boundsOf(await view(id));
      return { x, y, ...size };
    },
    'POST /element/(\\w+)/click': async (_, id) => display.tap(...centreOf(await view(id))),
    'POST /actions': ({ actions = [] }) => performActions(display, actions, view),
    'GET /source': async () => (await snapshot()).source(),
    'GET /screenshot': async () => (await display.png()).toString('base64'),
    'GET /orientation': () => 'PORTRAIT',
    'GET /window/\\w+/size': () => ({ width, height }),
    'GET /appium/settings': () => settings,
    'POST /appium/settings': (body) => void Object.assign(settings, body.settings),
    'GET /appium/device/pixel_ratio': () => density / 160,
    'GET /appium/device/system_bars': () => ({ statusBar: 0 }),
    'GET /appium/device/info': () => ({
      apiVersion: properties.get('ro.build.version.sdk'),
      platformVersion: properties.get('ro.build.version.release'),
      manufacturer: properties.get('ro.product.manufacturer'),
      model: properties.get('ro.product.model'),
      realDisplaySize: `${width}x${height}`,
      displayDensity: density,
    }),
  };
}

function centreOf(view: ViewNode): [number, number] {
  const { left, top, width, height } = boundsOf(view);
  return [left + width / 2, top + height / 2];
}

/** One finger that presses and lifts. A move only says where the next of those happens. */
async function performActions(
  display: Display,
  sources: NonNullable<RequestBody['actions']>,
  view: (id: string) => Promise<ViewNode>,
): Promise<void> {
  const [finger, ...others] = sources;
  if (finger?.type !== 'pointer' || others.length > 0) {
    throw new WebDriverError('invalid argument', 'The host device performs the actions of one pointer only.');
  }
  let at: [number, number] = [0, 0];
  for (const { type, duration = 0, x = 0, y = 0, origin } of finger.actions) {
    if (type === 'pointerMove') {
      const element = typeof origin === 'object' ? origin[ELEMENT_KEY] : undefined;
      const [left, top]: [number, number] = element
        ? centreOf(await view(element))
        : origin === 'pointer'
          ? at
          : [0, 0];
      at = [left + x, top + y];
    }
    if (type === 'pointerDown' || type === 'pointerUp') await display.touch(type === 'pointerDown', ...at);
    if (type === 'pause') await sleep(duration);
  }
}
