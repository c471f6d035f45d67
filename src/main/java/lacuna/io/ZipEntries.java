package lacuna.io;

import java.time.LocalDate;
import java.time.ZoneId;
import java.util.zip.ZipEntry;

/** Creates the entries of the ZIP files that Lacuna writes. */
public final class ZipEntries {
  private ZipEntries() {}

  /** Returns an entry with a fixed date, so that equal contents give equal bytes. */
  public static ZipEntry undated(String name) {
    ZipEntry entry = new ZipEntry(name);
    entry.setTime(
        LocalDate.of(2000, 1, 1).atStartOfDay(ZoneId.systemDefault()).toInstant().toEpochMilli());
    return entry;
  }
}
