import type { Exit } from '../../support/child.js';
import { printable } from '../../support/text.js';

const LONGEST_CAUSE = 400;

/** Why a worker ended before its time, on one line, and a remedy on the next. `output` is the end of what it printed. */
export function describeExit({ code, signal }: Exit, output: string): string {
  const lines = printable(output)
    .split('\n')
    .map((line) => line.trim())
    .filter((line) => line && !/^(at |Node\.js v)/.test(line));
  if (lines.some((line) => line.includes('heap out of memory'))) {
    return "Its worker ended when Node's heap was full.\nKeep less in the spec, or set NODE_OPTIONS=--max-old-space-size=8192.";
  }
  if (signal === 'SIGKILL') {
    return 'Its worker ended by SIGKILL, which the system sends when it runs out of memory.\nFree some memory, or use fewer devices.';
  }
  const how = signal ? `by ${signal}` : `with exit code ${code}`;
  const cause = (lines.findLast((line) => /\bERROR\b|Error\b/.test(line)) ?? lines.at(-1))?.slice(0, LONGEST_CAUSE);
  if (!cause)
    return `Its worker ended ${how}, and printed nothing.\nLook for what stops it: a spec, or another program.`;
  return `Its worker ended ${how}: ${cause}\nCorrect that in the spec or the WebdriverIO config. Its whole output is in logs/wdio.log.`;
}
