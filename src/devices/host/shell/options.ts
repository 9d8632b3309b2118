import { Refusal } from './command.js';

/** For each number of values, from none, the options that take that many. */
export type Options = RegExp[];

/** Options are read up to the first other word, as Android's ShellCommand does. Returns the words after them. */
export function afterOptions(args: string[], known: Options): string[] {
  const [option = '', ...rest] = args;
  if (option === '--') return rest;
  if (!/^-./.test(option)) return args;
  const values = known.findIndex((names) => names.test(option));
  if (values < 0) throw new Refusal(`Unknown option: ${option}`);
  if (rest.length < values) throw new Refusal(`Argument expected after "${args.at(-1)}"`);
  return afterOptions(rest.slice(values), known);
}

/** Those of `am start` and `am broadcast` that Appium and droidproof can send. Android has a few more. */
export function intentOptions(apiLevel: number): Options {
  const fromLevel = (level: number, names: string): string => (apiLevel >= level ? `|${names}` : '');
  const receiver = 'registered-only|replace-pending|foreground|no-abort|include-background';
  const activity = 'clear-(top|task)|single-top|no-(animation|history)|reorder-to-front';
  return [
    new RegExp(`^(-[WSDN]|--(in|ex)clude-stopped-packages|--receiver-(${receiver})|--activity-(${activity}))$`),
    new RegExp(
      `^(-[adtcnpf]|--user|--esn|--display|--receiver-permission${fromLevel(28, '--windowingMode|--activityType')})$`,
    ),
    /^(-e|--e([zu]|cn|[silf](al?)?))$/,
  ];
}
