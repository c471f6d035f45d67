package lacuna.io.tiff;

import ij.CompositeImage;
import ij.ImagePlus;
import ij.measure.Calibration;
import ij.process.LUT;
import java.awt.Color;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import lacuna.io.StackExtent;
import lacuna.io.UnreadableFileException;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/** The description of an OME-TIFF: its axes, which page holds which plane, and its pixel size. */
final class OmeXml {
  private final Element root;
  private final Element pixels;

  OmeXml(String xml) throws IOException {
    try {
      DocumentBuilderFactory factory = DocumentBuilderFactory.newInstance();
      factory.setNamespaceAware(true);
      // A DTD could make the parser open other files.
      factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
      DocumentBuilder builder = factory.newDocumentBuilder();
      builder.setErrorHandler(new DefaultHandler());
      root = builder.parse(new InputSource(new StringReader(xml))).getDocumentElement();
    } catch (SAXException | ParserConfigurationException e) {
      throw UnreadableFileException.corrupt("its OME-XML is not well formed");
    }
    List<Element> images = children(root, "Pixels");
    if (images.isEmpty()) {
      throw UnreadableFileException.unsupported("is an OME-TIFF whose metadata is in another file");
    }
    if (images.size() > 1) {
      throw UnreadableFileException.unsupported(
          "is an OME-TIFF of " + images.size() + " separate images");
    }
    pixels = images.get(0);
  }

  static boolean isOme(String description) {
    return description.startsWith("<") && description.matches("(?s).*<(\\w+:)?OME[\\s>].*");
  }

  private static List<Element> children(Element parent, String name) {
    NodeList nodes = parent.getElementsByTagNameNS("*", name);
    List<Element> elements = new ArrayList<>();
    for (int i = 0, count = nodes.getLength(); i < count; i++) {
      elements.add((Element) nodes.item(i));
    }
    return elements;
  }

  private static double number(Element element, String name, double absent)
      throws UnreadableFileException {
    String text = element.getAttribute(name);
    try {
      return text.isEmpty() ? absent : Double.parseDouble(text);
    } catch (NumberFormatException e) {
      throw UnreadableFileException.corrupt("its OME-XML gives " + name + " as \"" + text + "\"");
    }
  }

  StackExtent extent(TiffPage page) throws UnreadableFileException {
    String order = pixels.getAttribute("DimensionOrder");
    if (!order.matches("XY(?!.*(.).*\\1)[CZT]{3}")
        || number(pixels, "SizeX", 0) != page.width
        || number(pixels, "SizeY", 0) != page.height) {
      throw UnreadableFileException.corrupt("its OME-XML does not describe its pages");
    }
    return new StackExtent(
        Math.max(1, (long) number(pixels, "SizeC", 1) / page.perPixel),
        (long) number(pixels, "SizeZ", 1),
        (long) number(pixels, "SizeT", 1),
        order.substring(2));
  }

  /** Returns the page that holds each plane, in the file's order of axes. */
  int[] pages(StackExtent extent, int available, String fileName) throws UnreadableFileException {
    List<Element> blocks = children(pixels, "TiffData");
    for (Element uuid : children(pixels, "UUID")) {
      if (!uuid.getTextContent().trim().equals(root.getAttribute("UUID"))
          && !uuid.getAttribute("FileName").equals(fileName)) {
        throw UnreadableFileException.unsupported("is one part of an OME-TIFF in several files");
      }
    }
    if (extent.pages() > available) {
      throw UnreadableFileException.truncated(
          "it has " + available + " of its " + extent.pages() + " planes");
    }
    int[] pages = new int[extent.pages()];
    Arrays.setAll(pages, plane -> blocks.isEmpty() ? plane : -1);
    for (Element block : blocks) {
      int page = (int) number(block, "IFD", 0);
      int count = (int) number(block, "PlaneCount", block.hasAttribute("IFD") ? 1 : available);
      int first =
          extent.position(
              (int) number(block, "FirstC", 0),
              (int) number(block, "FirstZ", 0),
              (int) number(block, "FirstT", 0));
      for (int i = 0; first >= 0 && i < count && first + i < pages.length; i++) {
        pages[first + i] = page + i;
      }
    }
    if (Arrays.stream(pages).anyMatch(page -> page < 0 || page >= available)) {
      throw UnreadableFileException.unsupported("is an OME-TIFF in which some planes have no page");
    }
    return pages;
  }

  void calibrate(Calibration calibration) throws UnreadableFileException {
    double x = number(pixels, "PhysicalSizeX", 0);
    if (x > 0) {
      String unit = unit("X");
      calibration.setUnit(unit);
      calibration.pixelWidth = x;
      calibration.pixelHeight = size("Y", unit, x);
      calibration.pixelDepth = size("Z", unit, 1);
    }
    calibration.frameInterval = number(pixels, "TimeIncrement", 0);
    String time = pixels.getAttribute("TimeIncrementUnit");
    calibration.setTimeUnit(time.isEmpty() || time.equals("s") ? "sec" : time);
  }

  private String unit(String axis) {
    String unit = pixels.getAttribute("PhysicalSize" + axis + "Unit");
    return unit.isEmpty() ? "µm" : unit;
  }

  private double size(String axis, String unit, double absent) throws UnreadableFileException {
    double size = number(pixels, "PhysicalSize" + axis, 0);
    double factor = unit(axis).equals(unit) ? 1 : metres(unit(axis)) / metres(unit);
    return size > 0 ? size * factor : absent;
  }

  private static double metres(String unit) throws UnreadableFileException {
    int index = Arrays.asList("m", "cm", "mm", "µm", "um", "nm", "Å", "pm").indexOf(unit);
    if (index < 0) {
      throw UnreadableFileException.unsupported("mixes the unit " + unit + " with others");
    }
    return new double[] {1, 1e-2, 1e-3, 1e-6, 1e-6, 1e-9, 1e-10, 1e-12}[index];
  }

  /** Gives the channels their names and colours. */
  void label(ImagePlus image) throws UnreadableFileException {
    List<Element> channels = children(pixels, "Channel");
    for (int c = 0; channels.size() == image.getNChannels() && c < channels.size(); c++) {
      String name = channels.get(c).getAttribute("Name");
      for (int i = c; !name.isEmpty() && i < image.getStackSize(); i += channels.size()) {
        image.getStack().setSliceLabel(name, i + 1);
      }
      int rgba = (int) (long) number(channels.get(c), "Color", -1);
      if (rgba != -1 && image.isComposite()) {
        CompositeImage composite = (CompositeImage) image;
        LUT lut = LUT.createLutFromColor(new Color(rgba >>> 8));
        lut.min = composite.getChannelLut(c + 1).min;
        lut.max = composite.getChannelLut(c + 1).max;
        composite.setChannelLut(lut, c + 1);
      }
    }
  }
}
