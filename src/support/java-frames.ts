const MOVED_BODY = /\.\$\$robo\$\$\w+\$([\w$]+)\(/;

/**
 * The lines of a Java stack trace as a device would print them. On the host device, each of the framework's methods
 * has two frames: its body, under another name, and a stub that called it.
 */
export function plainFrames(lines: string[]): string[] {
  const methodOf = (line = ''): string => line.split('(')[0] ?? '';
  const renamed = lines.map((line) =>
    line.replace(MOVED_BODY, (_, name: string) => `.${name === '__constructor__' ? '<init>' : name}(`),
  );
  const isStub = (at: number): boolean =>
    renamed[at - 1] !== lines[at - 1] && methodOf(renamed[at - 1]) === methodOf(lines[at]);
  return renamed.filter((_, at) => !isStub(at));
}
