export const java = {
  classes: [
    'android.app.Activity',
    'android.app.ActivityManager',
    'android.content.res.AssetManager',
    'android.media.AudioManager',
    'android.media.MediaPlayer',
    'android.opengl.ETC1',
    'android.os.ParcelFileDescriptor',
    'android.system.OsConstants',
    'android.util.LruCache',
    'java.math.BigInteger',
    'java.util.List',
  ],
  listeners: ['java.util.Comparator'],
  probes: 'java',
  clips: 'java',
};
