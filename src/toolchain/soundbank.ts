import { join } from 'node:path';
import { runProgram } from '../support/child.js';
import type { Progress } from '../support/progress.js';
import { cached, keyedName } from './cache.js';
import { type Jdk, jdkTool } from './jdk.js';

const FILE = 'instruments.sf2';

/** Lets the host device read the JDK's synthesiser as a stream. */
export const SYNTHESIZER_ACCESS = '--add-exports=java.desktop/com.sun.media.sound=ALL-UNNAMED';

/** The instruments that the JDK can compute, saved once, as that would hold up each process's first MIDI file. */
export async function provideSoundbank(jdk: Jdk, hostClasses: string, progress: Progress): Promise<string> {
  const folder = await cached(keyedName('host-soundbank', [], String(jdk.version)), (draft) =>
    progress.step('Making the instruments for MIDI', () =>
      runProgram(jdkTool(jdk, 'java'), [
        ...[SYNTHESIZER_ACCESS, '-XX:-UsePerfData', '-cp', hostClasses],
        ...['dev.droidproof.host.audio.JdkSynthesizer', join(draft, FILE)],
      ]),
    ),
  );
  return join(folder, FILE);
}
