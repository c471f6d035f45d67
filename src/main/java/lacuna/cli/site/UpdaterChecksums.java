package lacuna.cli.site;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** The checksums by which ImageJ's updater knows a file. */
final class UpdaterChecksums {
  private UpdaterChecksums() {}

  /** Returns the checksum of a file that is installed under a relative path. */
  static String of(String name, Path file) throws IOException {
    MessageDigest digest = sha1();
    if (name.endsWith(".jar")) {
      addEntries(file, digest);
    } else {
      digest.update(name.getBytes(StandardCharsets.UTF_8));
      digest.update(Files.readAllBytes(file));
    }
    return String.format(Locale.ROOT, "%040x", new BigInteger(1, digest.digest()));
  }

  /** The updater leaves out what changes with every build: times, the manifest and comments. */
  private static void addEntries(Path jar, MessageDigest digest) throws IOException {
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      List<? extends ZipEntry> entries = Collections.list(zip.entries());
      entries.sort(Comparator.comparing(ZipEntry::getName));
      for (ZipEntry entry : entries) {
        digest.update(entry.getName().getBytes(StandardCharsets.UTF_8));
        byte[] content = bytes(zip.getInputStream(entry));
        if (entry.getName().endsWith(".properties")) {
          String text = new String(content, StandardCharsets.ISO_8859_1);
          content = text.replaceAll("(?md)^#.*", "").getBytes(StandardCharsets.ISO_8859_1);
        }
        if (!entry.getName().equals("META-INF/MANIFEST.MF")) {
          digest.update(content);
        }
      }
    }
  }

  private static byte[] bytes(InputStream in) throws IOException {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    byte[] buffer = new byte[8192];
    for (int got = in.read(buffer); got >= 0; got = in.read(buffer)) {
      all.write(buffer, 0, got);
    }
    return all.toByteArray();
  }

  private static MessageDigest sha1() {
    try {
      return MessageDigest.getInstance("SHA-1");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }
}
