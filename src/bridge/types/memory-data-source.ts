import type { JavaObject } from '../handles.js';

export type SourceBehaviour = 'NORMAL' | 'UNKNOWN_SIZE' | 'THROW' | 'NEGATIVE_COUNT' | 'EXCESS_COUNT';

export interface MemoryDataSource extends JavaObject<'dev.droidproof.fixture.probes.MemoryDataSource'> {
  behave(behaviour: SourceBehaviour): Promise<void>;
  sizeCalls(): Promise<number>;
  badReads(): Promise<number>;
  isClosed(): Promise<boolean>;
}
