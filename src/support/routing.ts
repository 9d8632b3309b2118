import { Agent, Dispatcher, getGlobalDispatcher, ProxyAgent, setGlobalDispatcher } from 'undici';
import { isLoopback, proxyFor } from './proxy.js';

const CONNECT_LIMIT_MS = 60_000;

export const direct = new Agent({ connect: { timeout: CONNECT_LIMIT_MS } });
const proxies = new Map<string, Dispatcher>();

/** Chooses a route for each request, as a redirect may lead to a host that has another. */
class Router extends Dispatcher {
  constructor(private readonly routeTo: (origin: URL) => Dispatcher) {
    super();
  }

  override dispatch(options: Dispatcher.DispatchOptions, handler: Dispatcher.DispatchHandlers): boolean {
    return this.routeTo(new URL(options.origin ?? '')).dispatch(options, handler);
  }
}

/** Each caller has a limit of its own, and a farm's queue outlasts undici's 5 minutes. */
const unlimited: Dispatcher.DispatcherComposeInterceptor = (dispatch) => (options, handler) =>
  dispatch({ ...options, headersTimeout: 0, bodyTimeout: 0 }, handler);

/** Goes through the proxy that the environment names for the host, if any. */
export const routed = new Router(routeByEnvironment).compose(unlimited);

function routeByEnvironment(origin: URL): Dispatcher {
  const uri = proxyFor(origin)?.url.href;
  if (uri === undefined) return direct;
  // Most proxies open tunnels only to port 443, so plain http is handed to them as it is.
  const agent = proxies.get(uri) ?? new ProxyAgent({ uri, proxyTunnel: false });
  proxies.set(uri, agent);
  return agent;
}

/**
 * WebdriverIO's own rule knows neither loopback nor lower case, but yields to a global dispatcher. This sets one for one
 * server. Other requests keep their route, and so does a farm for which the user has set a dispatcher.
 */
export function routeSessionsTo(server: URL): void {
  const usual = getGlobalDispatcher();
  if (usual.constructor.name !== 'Agent' && !isLoopback(server)) return;
  setGlobalDispatcher(new Router(({ origin }) => (origin === server.origin ? routed : usual)));
}
