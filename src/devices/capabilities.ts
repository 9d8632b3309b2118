/** What a check may need of a device, beyond an API level. */
export const CAPABILITIES = {
  ashmem: 'shared memory backed by ashmem',
  memfd: 'shared memory backed by memfd',
  'backend-choice': "Android's own choice between ashmem and memfd",
  pinning: 'the calls that pin and unpin shared memory',
  'memory-file-natives': "MemoryFile's native methods",
  'write-protection': 'shared memory that can be made read-only',
  'proc-files': "the kernel's /proc files",
  'second-process': 'a second process reached over Binder',
  'parcelled-descriptors': 'descriptors that travel in parcels',
  'freed-buffers': 'buffers that refuse access once unmapped',
  'libcore-buffers': "Android's own DirectByteBuffer",
  'hidden-api-policy': "ART's restrictions on hidden members",
  'member-look-up': "look-ups of the framework's members by reflection",
  'original-classes': 'framework classes with their original modifiers',
  'system-server': 'a system server that receives Intents',
  'texture-frames': 'frames passing through a SurfaceTexture',
  'media-playback': 'a media engine',
  'sound-capture': 'a mixer that can be heard through Visualizer',
  'steady-audio-clock': 'an audio output that keeps real time',
  'media-server': 'a media server in a process of its own',
  'player-buffering-params': 'a player that acts on BufferingParams',
  'old-buffering-marks': 'the buffering marks of API 24 to 27',
  hls: 'HTTP Live Streaming',
  'network-policy': "Android's permissions and its policy on clear text",
  'gl-producer': 'OpenGL ES',
  'image-writer': 'an ImageWriter',
  'surface-view': 'a SurfaceView composited by the system',
  'activity-stack': 'one activity covering another',
  vsync: "a display's frame times and deadlines",
  'frame-reports': "HWUI's report of each frame",
  'slow-frame-log': "HWUI's log of slow frames",
  gfxinfo: 'dumpsys gfxinfo',
  'added-classes': 'the classes and probes that the config adds',
  adb: 'adb',
  zygote: 'processes forked from a zygote',
} as const;

export type Capability = keyof typeof CAPABILITIES;

/** Where a device differs from one that has every capability for real. */
export interface Limits {
  /** Each with the reason. */
  lacks: Partial<Record<Capability, string>>;
  /** Supplied by droidproof's own code instead of Android's. */
  models: Capability[];
}
