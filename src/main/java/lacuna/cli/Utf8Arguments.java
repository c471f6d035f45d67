package lacuna.cli;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Paths;
import java.util.Arrays;

/** Recovers the accents that Java takes out of a command line in the C locale. */
final class Utf8Arguments {
  private Utf8Arguments() {}

  /** Returns the arguments as UTF-8, where Linux still has their bytes; or else as they are. */
  static String[] restore(String[] args) {
    if (Arrays.stream(args).noneMatch(arg -> arg.indexOf('\ufffd') >= 0)) {
      return args;
    }
    try {
      byte[] bytes = Files.readAllBytes(Paths.get("/proc/self/cmdline"));
      String[] all = new String(bytes, StandardCharsets.UTF_8).split("\0", -1);
      String[] own =
          Arrays.copyOfRange(all, Math.max(0, all.length - 1 - args.length), all.length - 1);
      return ascii(own).equals(ascii(args)) ? own : args;
    } catch (IOException | InvalidPathException e) {
      return args;
    }
  }

  private static String ascii(String[] words) {
    return String.join("\0", words).replaceAll("\\P{ASCII}", "");
  }
}
