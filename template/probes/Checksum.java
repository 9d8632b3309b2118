import android.os.MemoryFile;
import java.io.IOException;
import java.util.zip.CRC32;

/** A probe of your own. It runs in the fixture, and specs reach it as probes.Checksum. */
public class Checksum {

  public static long of(MemoryFile file) throws IOException {
    byte[] bytes = new byte[file.length()];
    file.readBytes(bytes, 0, 0, bytes.length);
    CRC32 crc = new CRC32();
    crc.update(bytes);
    return crc.getValue();
  }
}
