import type { JavaObject } from '../handles.js';
import type { Parcel } from './os.js';

/** The values of API 26 and 27, by the names in their getters and setters. */
export type Watermark =
  | 'InitialBufferingMode'
  | 'RebufferingMode'
  | 'InitialBufferingWatermarkMs'
  | 'InitialBufferingWatermarkKB'
  | 'RebufferingWatermarkLowMs'
  | 'RebufferingWatermarkHighMs'
  | 'RebufferingWatermarkLowKB'
  | 'RebufferingWatermarkHighKB';

/** The two that replaced them in API 28. */
export type Mark = 'InitialMarkMs' | 'ResumePlaybackMarkMs';

/** Hidden wherever it exists, which is API 26 to 28. */
export type BufferingParams = JavaObject<'android.media.BufferingParams'> & {
  [Name in Watermark | Mark as `get${Name}`]: () => Promise<number>;
} & {
  describeContents(): Promise<number>;
  writeToParcel(parcel: Parcel, flags: number): Promise<void>;
};

export type BufferingParamsBuilder = JavaObject<'android.media.BufferingParams$Builder'> & {
  [Name in Watermark | Mark as `set${Name}`]: (value: number) => Promise<BufferingParamsBuilder>;
} & { build(): Promise<BufferingParams> };
