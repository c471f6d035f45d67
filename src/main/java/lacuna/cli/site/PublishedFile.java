package lacuna.cli.site;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.SAXException;

/** One file of update-site/files.xml. */
final class PublishedFile {
  final Path source;
  final String description;
  final List<String> dependencies = new ArrayList<>();

  private PublishedFile(Path source, Element entry) {
    this.source = source;
    description =
        entry
            .getElementsByTagName("description")
            .item(0)
            .getTextContent()
            .trim()
            .replaceAll("\\s+", " ");
    elements(entry, "dependency")
        .forEach(needed -> dependencies.add(needed.getAttribute("filename")));
  }

  /** Returns what a project publishes, by the paths that the files have in Fiji. */
  static Map<String, PublishedFile> list(Path project) throws IOException {
    Element site;
    try {
      site =
          DocumentBuilderFactory.newInstance()
              .newDocumentBuilder()
              .parse(project.resolve("update-site/files.xml").toFile())
              .getDocumentElement();
    } catch (ParserConfigurationException | SAXException e) {
      throw new IOException("update-site/files.xml is not well formed", e);
    }
    Map<String, PublishedFile> all = new TreeMap<>();
    for (Element entry : elements(site, "files")) {
      Path folder = project.resolve(entry.getAttribute("from"));
      if (Files.isDirectory(folder)) {
        try (DirectoryStream<Path> files =
            Files.newDirectoryStream(folder, entry.getAttribute("named"))) {
          files.forEach(
              file ->
                  all.put(
                      entry.getAttribute("to") + "/" + file.getFileName(),
                      new PublishedFile(file, entry)));
        }
      }
    }
    return all;
  }

  private static List<Element> elements(Element parent, String name) {
    NodeList nodes = parent.getElementsByTagName(name);
    List<Element> elements = new ArrayList<>();
    for (int i = 0; i < nodes.getLength(); i++) {
      elements.add((Element) nodes.item(i));
    }
    return elements;
  }
}
