export interface Incident {
  pid: number | null;
  process: string | null;
  /** The exception, the signal's name, or the reason for the ANR. */
  cause: string | null;
}

export interface Crash extends Incident {
  kind: 'java' | 'native';
}
