import com.android.apksig.ApkSigner;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.time.LocalDateTime;
import java.util.Collections;
import java.util.List;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;

/**
 * Joins resources, assets and dex into an aligned, signed APK. Arguments: dex, keystore, password, and then for each APK
 * what aapt2 linked, a zip of its assets, and the output.
 */
public final class PackageApk {

  private static final int LOCAL_HEADER_BYTES = 30;
  private static final int ALIGNMENT = 4;
  private static final int PADDING_FIELD_HEADER_BYTES = 4;
  private static final int MIN_SDK = 24;

  private PackageApk() {}

  public static void main(String[] args) throws Exception {
    for (int i = 3; i < args.length; i += 3) {
      Path resources = Path.of(args[i]);
      Path assets = Path.of(args[i + 1]);
      Files.write(resources, join(List.of(resources, assets), Path.of(args[0])));
      sign(resources, Path.of(args[1]), args[2].toCharArray(), Path.of(args[i + 2]));
      Files.delete(resources);
      Files.delete(assets);
    }
  }

  private static byte[] join(List<Path> parts, Path dex) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (Path part : parts) {
        copyEntries(part, zip, bytes);
      }
      store(zip, bytes.size(), "classes.dex", Files.readAllBytes(dex));
    }
    return bytes.toByteArray();
  }

  private static void copyEntries(Path part, ZipOutputStream zip, ByteArrayOutputStream written) throws IOException {
    try (ZipFile source = new ZipFile(part.toFile())) {
      for (ZipEntry entry : Collections.list(source.entries())) {
        // Android looks an entry up by its exact name, so Windows' separator would hide it.
        String name = entry.getName().replace('\\', '/');
        byte[] content = source.getInputStream(entry).readAllBytes();
        if (entry.getMethod() == ZipEntry.STORED) {
          store(zip, written.size(), name, content);
        } else {
          zip.putNextEntry(new ZipEntry(name));
          zip.write(content);
          zip.closeEntry();
        }
      }
    }
  }

  /** Android maps stored entries in place, so each one's data is padded to a 4-byte boundary. */
  private static void store(ZipOutputStream zip, int offset, String name, byte[] content) throws IOException {
    int unpadded = offset + LOCAL_HEADER_BYTES + name.getBytes(StandardCharsets.UTF_8).length;
    int padding = Math.floorMod(-unpadded, ALIGNMENT);
    byte[] extra = new byte[PADDING_FIELD_HEADER_BYTES + padding];
    extra[2] = (byte) padding;
    CRC32 crc = new CRC32();
    crc.update(content);
    ZipEntry entry = new ZipEntry(name);
    entry.setMethod(ZipEntry.STORED);
    entry.setSize(content.length);
    entry.setCrc(crc.getValue());
    entry.setTimeLocal(LocalDateTime.of(2008, 1, 1, 0, 0));
    entry.setExtra(extra);
    zip.putNextEntry(entry);
    zip.write(content);
    zip.closeEntry();
  }

  private static void sign(Path input, Path keystore, char[] password, Path output) throws Exception {
    KeyStore store = KeyStore.getInstance(keystore.toFile(), password);
    String alias = store.aliases().nextElement();
    PrivateKey key = (PrivateKey) store.getKey(alias, password);
    List<X509Certificate> chain = List.of((X509Certificate) store.getCertificate(alias));
    new ApkSigner.Builder(List.of(new ApkSigner.SignerConfig.Builder(alias, key, chain).build()))
      .setInputApk(input.toFile())
      .setOutputApk(output.toFile())
      .setMinSdkVersion(MIN_SDK)
      .setV1SigningEnabled(false)
      .setV2SigningEnabled(true)
      .build()
      .sign();
  }
}
