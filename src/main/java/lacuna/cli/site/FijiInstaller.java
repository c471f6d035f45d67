package lacuna.cli.site;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.nio.file.StandardCopyOption;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.stream.Stream;

/** Copies what the update site publishes into an existing Fiji or ImageJ folder. */
public final class FijiInstaller {
  private FijiInstaller() {}

  /** Takes the project's folder and Fiji's. */
  public static void main(String[] args) throws IOException {
    Path fiji =
        Paths.get(
            args[1].replaceFirst(
                "^~(?=/)", Matcher.quoteReplacement(System.getProperty("user.home"))));
    if (!Files.isDirectory(fiji.resolve("plugins"))) {
      throw new IOException(
          fiji + " has no plugins folder. Give -Dfiji the folder that has, such as Fiji.app");
    }
    Set<String> missing = install(Paths.get(args[0]), fiji);
    System.out.println(
        "Installed Lacuna in " + fiji + ". Restart it, and see Plugins > Lacuna Inpainting.");
    if (!missing.isEmpty()) {
      System.out.println(
          "It also needs "
              + String.join(", ", missing)
              + ", which Fiji ships and this folder lacks.");
    }
  }

  /** Copies the files, and returns what they depend on that the folder still lacks. */
  static Set<String> install(Path project, Path fiji) throws IOException {
    Set<String> needed = new TreeSet<>();
    for (Map.Entry<String, PublishedFile> file : PublishedFile.list(project).entrySet()) {
      Path target = fiji.resolve(file.getKey());
      Files.createDirectories(target.resolveSibling(".").normalize());
      Files.copy(file.getValue().source, target, StandardCopyOption.REPLACE_EXISTING);
      needed.addAll(file.getValue().dependencies);
    }
    Set<String> missing = new TreeSet<>();
    for (String dependency : needed) {
      if (!has(fiji, dependency)) {
        missing.add(dependency);
      }
    }
    return missing;
  }

  /** Looks for a jar under any version number, wherever ImageJ would find it. */
  private static boolean has(Path fiji, String dependency) throws IOException {
    String name = dependency.replaceAll(".*/|\\.jar$", "");
    try (Stream<Path> files = Files.walk(fiji, 3)) {
      return files.anyMatch(
          file -> String.valueOf(file.getFileName()).matches(name + "(-\\d.*)?\\.jar"));
    }
  }
}
