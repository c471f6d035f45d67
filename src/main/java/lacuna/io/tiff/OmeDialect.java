package lacuna.io.tiff;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import lacuna.io.BinaryFile;
import lacuna.io.FileNames;
import lacuna.io.UnreadableFileException;
import lacuna.io.ome.OmeImageMetadata;
import lacuna.io.ome.XmlElement;

/** OME-TIFF, whose XML says which page of which file holds each plane of each image. */
final class OmeDialect implements TiffDialect {

  @Override
  public List<? extends SeriesReader> series(TiffFile file) throws IOException {
    String description = description(file);
    if (description.isEmpty()) {
      return Collections.emptyList();
    }
    XmlElement root = XmlElement.parse(description);
    String identity = root.attribute("UUID");
    List<XmlElement> reference = root.children("BinaryOnly");
    Path holder =
        reference.isEmpty()
            ? file.path
            : sibling(file.path, reference.get(0).attribute("MetadataFile"));
    if (!reference.isEmpty()) {
      if (!Files.isRegularFile(holder)) {
        throw new UnreadableFileException(
            "has its OME-XML in "
                + FileNames.name(holder)
                + ", which is missing. Put that in the same folder.");
      }
      root = UnreadableFileException.inOther(holder, () -> readXml(holder));
    }
    return new OmeFileSet(root, holder, file, identity).series();
  }

  /** Returns a TIFF's OME-XML, or nothing. Its size is checked before it is read. */
  private static String description(TiffFile file) throws IOException {
    if (!OmeImageMetadata.isOme(start(file))) {
      return "";
    }
    XmlElement.requireSize(file.first().count(TiffTag.DESCRIPTION));
    return file.first().text(TiffTag.DESCRIPTION);
  }

  /** Returns the start of the description. */
  static String start(TiffFile file) throws IOException {
    return BinaryFile.text(file.first().bytes(TiffTag.DESCRIPTION, 1 << 14), 0, 1 << 14);
  }

  /** Reads the XML of a companion file, or of a TIFF. */
  static XmlElement readXml(Path path) throws IOException {
    BinaryFile file = new BinaryFile(path);
    if (TiffFile.isTiff(new String(file.read(0, 4).array(), StandardCharsets.ISO_8859_1))) {
      return XmlElement.parse(description(TiffFile.open(path)));
    }
    XmlElement.requireSize(file.length);
    return XmlElement.parse(file.read(0, file.length).array());
  }

  /** Returns a file that the XML names. It cannot name one outside its own folder. */
  static Path sibling(Path path, String name) throws UnreadableFileException {
    String relative = name.replace('\\', '/');
    if (relative.isEmpty()
        || relative.startsWith("/")
        || relative.contains(":")
        || ("/" + relative + "/").contains("/../")) {
      throw new UnreadableFileException(
          "names \""
              + name
              + "\" as one of its files, which is not in its folder. Save it as one file.");
    }
    return FileNames.sibling(path, relative);
  }
}
