// The attachment in which the report page draws what was heard. docs/writing-a-spec.md describes each field.
// The page's own code imports this file, so it uses nothing of Node's.

export interface SoundPoint {
  /** On any one clock, which the notes and marks share. */
  ms: number;
  /** In decibels from full scale, so at most 0. Absent for silence. */
  levelDb?: number;
  /** The pitch. Absent where none could be told. */
  hertz?: number;
}

export interface ExpectedNote {
  fromMs: number;
  toMs: number;
  hertz: number;
}

/** A moment that explains the sound, such as a call of `start` or a frame being shown. */
export interface SoundMark {
  ms: number;
  label: string;
}

export interface SoundTimeline {
  points: SoundPoint[];
  notes?: ExpectedNote[];
  marks?: SoundMark[];
}

/** Only the format's own fields, and without what JSON cannot hold: the level of silence is minus infinity. */
export function storableSound({ points, notes, marks }: SoundTimeline): SoundTimeline {
  return {
    points: points.map(({ ms, levelDb, hertz }) => ({
      ms,
      levelDb: Number.isFinite(levelDb) ? levelDb : undefined,
      hertz: (Number.isFinite(hertz) && hertz) || undefined,
    })),
    notes: notes?.map(({ fromMs, toMs, hertz }) => ({ fromMs, toMs, hertz })),
    marks: marks?.map(({ ms, label }) => ({ ms, label })),
  };
}
