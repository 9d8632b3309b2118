import { writeFileSync } from 'node:fs';
import { ROW_BYTES } from '../display.js';
import { DISPLAY } from '../properties.js';
import { type Command, operands, subcommands } from './command.js';

const RGBA_8888 = 1;
const UNKNOWN_COLOUR_SPACE = 0;
const SRGB = 1;

/** The colour space came with API 27. API 28 has the field, but no longer asks the compositor for its value. */
function rawHeader(apiLevel: number): Buffer {
  const colourSpace = apiLevel < 27 ? [] : [apiLevel === 28 ? UNKNOWN_COLOUR_SPACE : SRGB];
  return Buffer.from(Uint32Array.of(DISPLAY.width, DISPLAY.height, RGBA_8888, ...colourSpace).buffer);
}

export const screencap: Command = async (args, { system, out, hungUp, wantedBytes = Infinity }) => {
  const { apiLevel, display, files } = system;
  const [path] = operands(args);
  if (args.some((arg) => /^-(?!p$)/.test(arg))) throw new Error('usage: screencap [-p] [FILENAME]');
  const asPng = args.includes('-p') || path?.endsWith('.png');
  const pixels = asPng ? undefined : await display.pixels(path ? undefined : Math.ceil(wantedBytes / ROW_BYTES));
  const parts = pixels ? [rawHeader(apiLevel), pixels] : [await display.png()];
  if (pixels) void hungUp.then(() => display.recycle(pixels));
  if (path === undefined) parts.forEach(out);
  else writeFileSync(files.toWritableHostPath(path), Buffer.concat(parts));
};

const touchInput = subcommands(
  {
    tap: async (args, { system }) => {
      const [x = NaN, y = NaN] = args.map(Number);
      if (!Number.isFinite(x + y)) throw new Error('Invalid arguments for command: tap');
      await system.display.tap(x, y);
    },
    keyevent: ([key = '']) => {
      // The screen never sleeps, so this key has nothing to do. There is no keyboard for the others.
      if (!/^(224|(KEYCODE_)?WAKEUP)$/.test(key)) throw new Error(`the host device has no key ${key}`);
    },
  },
  (name) => `Unknown command: ${name}`,
);

export const input: Command = (args, terminal) =>
  touchInput(args[0] === 'touchscreen' ? args.slice(1) : args, terminal);

function readOnly(answer: string): Command {
  return (args, { out }) => {
    if (args.length > 0) throw new Error("the host device's display cannot be changed");
    out(`${answer}\n`);
  };
}

export const wm = subcommands(
  {
    size: readOnly(`Physical size: ${DISPLAY.width}x${DISPLAY.height}`),
    density: readOnly(`Physical density: ${DISPLAY.density}`),
    // There is no lock screen.
    'dismiss-keyguard': () => 0,
  },
  (name) => `Unknown command: ${name}`,
);
