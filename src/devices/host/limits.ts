import type { Limits } from '../capabilities.js';

/** `kernel` is Node's name for the system that the device runs on. */
export function hostLimits(kernel: string, apiLevel: number): Limits {
  const linuxOnly = 'the host device has it only on Linux';
  const elsewhere = {
    memfd: linuxOnly,
    'write-protection': linuxOnly,
    'proc-files': linuxOnly,
    'second-process': linuxOnly,
  };
  return {
    lacks: {
      ashmem: "the host device runs on this machine's kernel, which has no ashmem",
      'backend-choice': 'the host device has one backend',
      'libcore-buffers': "the host device uses the JVM's buffers",
      'original-classes': 'Robolectric removes `final` from the classes that the host device runs',
      'system-server': 'the host device has none',
      'media-server': "the host device's media engine runs inside the app",
      'player-buffering-params': "they are read and applied by Android's native player, which the host device lacks",
      'network-policy': "the host device uses the JVM's networking, which has neither",
      'gl-producer': 'the host device draws in software',
      'image-writer': "the host device's buffer queue takes only canvases and video",
      'surface-view': 'the host device has no compositor',
      zygote: 'the host device starts each process afresh',
      ...(apiLevel === 28 && { 'hidden-api-policy': 'the framework jar of API 28 does not say what they allow' }),
      ...(apiLevel < 37 && { 'slow-frame-log': 'before API 37, the HWUI that the host device runs times no frames' }),
      ...(kernel === 'linux' ? {} : elsewhere),
    },
    models: [
      'memfd',
      'pinning',
      'write-protection',
      'parcelled-descriptors',
      'freed-buffers',
      'hidden-api-policy',
      'member-look-up',
      'texture-frames',
      'media-playback',
      'sound-capture',
      'old-buffering-marks',
      'hls',
      'activity-stack',
      'vsync',
      'gfxinfo',
      // Any of them may rest on Robolectric's stand-ins for services and native code, or on the JVM's own library.
      'added-classes',
      ...(apiLevel < 37 ? (['frame-reports'] as const) : []),
      // From API 27 MemoryFile is Java on top of SharedMemory.
      ...(apiLevel < 27 ? (['memory-file-natives'] as const) : []),
    ],
  };
}
