const DEFAULT_SHARE = 0.05;

/** The smallest change worth reporting, for the metrics that a name matches (`*` is any text), or for all others. */
export interface SmallestChange {
  metric?: string;
  share: number;
}

/** The last setting that names the metric, else the last that names none. */
export function smallestChangeOf(name: string, settings: readonly SmallestChange[]): number {
  const named = settings.findLast(({ metric }) => metric !== undefined && matches(metric, name));
  return (named ?? settings.findLast(({ metric }) => metric === undefined))?.share ?? DEFAULT_SHARE;
}

/** A misspelt name would otherwise leave its metric at the default, unnoticed. */
export function whyUnused(
  settings: readonly SmallestChange[],
  metrics: readonly { name: string }[],
): string | undefined {
  const names = [...new Set(metrics.map(({ name }) => name))];
  const unused = settings.find(({ metric }) => metric !== undefined && !names.some((name) => matches(metric, name)));
  return unused && `--smallest-change names no metric "${unused.metric}". There are: ${names.join(', ') || 'none'}.`;
}

function matches(pattern: string, name: string): boolean {
  const [first = '', ...pieces] = pattern.split('*');
  const last = pieces.pop();
  if (last === undefined) return name === first;
  let position = first.length;
  for (const piece of pieces) {
    const found = name.indexOf(piece, position);
    if (found < 0) return false;
    position = found + piece.length;
  }
  return name.startsWith(first) && name.slice(position).endsWith(last);
}
