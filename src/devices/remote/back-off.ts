/** How the reason for a refused session starts. */
export const REFUSAL = 'Appium could not open a session';
/** One for each refusal in a row that a seat is allowed before its last. */
const PAUSES_MS = [30_000, 120_000];
/** Farms have no common code for it. Other refusals, such as that of an unknown device, would not pass with time. */
const IS_BUSY = /queue|parallel|concurren|busy|too many|tier limit|available device|find device within/i;
/** Sauce Labs quotes the request, whose words are the user's. The next line is our own remedy. */
const AFTER_THE_CAUSE = /DesiredCapabilities:|\n/;

/** Says how long a seat waits before it asks again, given each fault in turn. */
export function backOff(): (fault?: string) => number {
  let refusals = 0;
  return (fault = '') => {
    const [cause = ''] = fault.split(AFTER_THE_CAUSE);
    if (cause.startsWith(REFUSAL) && IS_BUSY.test(cause)) return PAUSES_MS[refusals++] ?? Math.max(...PAUSES_MS);
    refusals = 0;
    return 0;
  };
}
