package lacuna.cli.site;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.zip.GZIPOutputStream;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;
import org.scijava.util.FileUtils;

/** Turns update-site/ into target/update-site, and the next releases.tsv beside it. */
public final class UpdateSite {
  private final Map<String, PublishedFile> files;
  private final List<String> log;

  /** The checksums of each path's releases, by their timestamps. */
  private final Map<String, NavigableMap<String, String>> releases = new TreeMap<>();

  private UpdateSite(Path project) throws IOException {
    files = PublishedFile.list(project);
    log = new ArrayList<>(Files.readAllLines(project.resolve("update-site/releases.tsv")));
    for (String line : log.subList(1, log.size())) {
      String[] fields = line.split("\t", -1);
      if (!line.matches("[^\t]+\t\\d{14}\t[0-9a-f]{40}")) {
        throw new IOException("update-site/releases.tsv has the bad line: " + line);
      }
      history(fields[0]).put(fields[1], fields[2]);
    }
  }

  /** Takes the project's folder, and the release's time in UTC as in ISO 8601. */
  public static void main(String[] args) throws IOException, XMLStreamException {
    Path project = Paths.get(args[0]);
    new UpdateSite(project).write(project.resolve("target"), args[1].replaceAll("\\D", ""));
  }

  private NavigableMap<String, String> history(String name) {
    return releases.computeIfAbsent(name, absent -> new TreeMap<>());
  }

  private void write(Path target, String now) throws IOException, XMLStreamException {
    Path site = target.resolve("update-site");
    FileUtils.deleteRecursively(site.toFile());
    for (Map.Entry<String, PublishedFile> file : files.entrySet()) {
      Path stored =
          site.resolve(file.getKey() + "-" + release(file.getKey(), file.getValue(), now));
      Files.createDirectories(stored.resolveSibling(".").normalize());
      Files.copy(file.getValue().source, stored);
    }
    try (OutputStream out =
        new GZIPOutputStream(Files.newOutputStream(site.resolve("db.xml.gz")))) {
      XMLStreamWriter xml = XMLOutputFactory.newInstance().createXMLStreamWriter(out, "UTF-8");
      xml.writeStartDocument("UTF-8", "1.0");
      xml.writeStartElement("pluginRecords");
      for (String name : releases.keySet()) {
        describe(name, xml);
      }
      xml.writeEndDocument();
      xml.flush();
    }
    Files.write(
        target.resolve("releases.tsv"),
        (String.join("\n", log) + "\n").getBytes(StandardCharsets.UTF_8));
  }

  /**
   * Returns a file's timestamp. One that has not changed keeps its own, so that nobody downloads it
   * again. One that has changed is always later than its last release, or the updater ignores it.
   */
  private String release(String name, PublishedFile file, String now) throws IOException {
    String checksum = UpdaterChecksums.of(name, file.source);
    Map.Entry<String, String> last = history(name).lastEntry();
    if (last != null && last.getValue().equals(checksum)) {
      return last.getKey();
    }
    String time =
        last == null || now.compareTo(last.getKey()) > 0 ? now : secondAfter(last.getKey());
    history(name).put(time, checksum);
    log.add(name + "\t" + time + "\t" + checksum);
    return time;
  }

  private static String secondAfter(String time) {
    DateTimeFormatter format = DateTimeFormatter.ofPattern("uuuuMMddHHmmss", Locale.ROOT);
    return LocalDateTime.parse(time, format).plusSeconds(1).format(format);
  }

  /** A path with only previous versions is obsolete, and the updater offers to remove it. */
  private void describe(String name, XMLStreamWriter xml) throws IOException, XMLStreamException {
    NavigableMap<String, String> previous = history(name);
    xml.writeCharacters("\n");
    xml.writeStartElement("plugin");
    xml.writeAttribute("filename", name);
    PublishedFile file = files.get(name);
    if (file != null) {
      xml.writeStartElement("version");
      xml.writeAttribute("checksum", previous.lastEntry().getValue());
      xml.writeAttribute("timestamp", previous.lastKey());
      xml.writeAttribute("filesize", Long.toString(Files.size(file.source)));
      xml.writeStartElement("description");
      xml.writeCharacters(file.description);
      xml.writeEndElement();
      for (String dependency : file.dependencies) {
        xml.writeEmptyElement("dependency");
        xml.writeAttribute("filename", dependency);
      }
      xml.writeEndElement();
      previous = previous.headMap(previous.lastKey(), false);
    }
    for (Map.Entry<String, String> release : previous.entrySet()) {
      xml.writeEmptyElement("previous-version");
      xml.writeAttribute("timestamp", release.getKey());
      xml.writeAttribute("checksum", release.getValue());
    }
    xml.writeEndElement();
  }
}
