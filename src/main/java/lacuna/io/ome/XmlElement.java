package lacuna.io.ome;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.parsers.SAXParserFactory;
import lacuna.io.UnreadableFileException;
import org.xml.sax.Attributes;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/** An element of an XML document, read within limits of size and nesting and with no DTD. */
public final class XmlElement {
  /** How deep elements may nest. OME's own go to about ten. */
  public static final int MOST_DEPTH = 100;

  /** How large a document may be. */
  public static final int MOST_BYTES = 128 << 20;

  /** The name, with its prefix if it has one. */
  final String name;

  final Map<String, String> attributes = new LinkedHashMap<>();

  /** The child elements and the text between them, in order. */
  final List<Object> content = new ArrayList<>();

  public XmlElement(String name) {
    this.name = name;
  }

  /** Refuses a document by its size, before it is read. */
  public static void requireSize(long bytes) throws UnreadableFileException {
    if (bytes > MOST_BYTES) {
      throw UnreadableFileException.unsupported("has XML of over " + (MOST_BYTES >> 20) + " MB");
    }
  }

  /** Parses a document, before which may come a byte order mark or white space. */
  public static XmlElement parse(String xml) throws IOException {
    requireSize(xml.length());
    return parse(new InputSource(new StringReader(xml.substring(Math.max(0, xml.indexOf('<'))))));
  }

  /** Parses a file's bytes, in the encoding that they declare. */
  public static XmlElement parse(byte[] xml) throws IOException {
    int start = 0;
    while (start < xml.length && Character.isWhitespace(xml[start])) {
      start++;
    }
    return parse(new InputSource(new ByteArrayInputStream(xml, start, xml.length - start)));
  }

  private static XmlElement parse(InputSource source) throws UnreadableFileException {
    TreeBuilder builder = new TreeBuilder();
    try {
      SAXParserFactory factory = SAXParserFactory.newInstance();
      // A DTD could make the parser open other files, or expand entities without end.
      factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
      factory.newSAXParser().parse(source, builder);
    } catch (SAXException | ParserConfigurationException | IOException e) {
      throw builder.open.size() > MOST_DEPTH
          ? UnreadableFileException.unsupported("has XML that nests over " + MOST_DEPTH + " deep")
          : UnreadableFileException.corrupt("its XML is not well formed, or has a DTD");
    }
    return (XmlElement) builder.open.element().content.get(0);
  }

  String localName() {
    return name.substring(name.indexOf(':') + 1);
  }

  /** Returns an attribute's value, or nothing. */
  public String attribute(String key) {
    return attributes.getOrDefault(key, "");
  }

  public double number(String key, double absent) throws UnreadableFileException {
    try {
      return attribute(key).isEmpty() ? absent : Double.parseDouble(attribute(key));
    } catch (NumberFormatException e) {
      throw UnreadableFileException.corrupt(
          "its XML gives " + key + " as \"" + attribute(key) + "\"");
    }
  }

  /** Returns the child elements of a name, whatever their prefix. */
  public List<XmlElement> children(String localName) {
    return content.stream()
        .filter(part -> isElement(part, localName))
        .map(XmlElement.class::cast)
        .collect(Collectors.toList());
  }

  static boolean isElement(Object part, String... localNames) {
    return part instanceof XmlElement
        && Arrays.asList(localNames).contains(((XmlElement) part).localName());
  }

  /** Returns the element's own text. */
  public String text() {
    return content.stream()
        .filter(part -> !(part instanceof XmlElement))
        .map(Object::toString)
        .collect(Collectors.joining());
  }

  XmlElement set(String key, Object value) {
    attributes.put(key, value.toString());
    return this;
  }

  /** Returns a new element with this one's prefix. */
  XmlElement create(String localName) {
    return new XmlElement(name.substring(0, name.indexOf(':') + 1) + localName);
  }

  /** Appends a new element with this one's prefix, and returns it. */
  XmlElement add(String localName) {
    XmlElement child = create(localName);
    content.add(child);
    return child;
  }

  /** Returns a copy that shares the children, other than those of some names, which it lacks. */
  XmlElement without(String... localNames) {
    XmlElement copy = new XmlElement(name);
    copy.attributes.putAll(attributes);
    content.stream().filter(part -> !isElement(part, localNames)).forEach(copy.content::add);
    return copy;
  }

  void write(StringBuilder xml) {
    xml.append('<').append(name);
    attributes.forEach(
        (key, value) -> escape(value, true, xml.append(' ').append(key).append("=\"")).append('"'));
    xml.append(content.isEmpty() ? "/>" : ">");
    for (Object part : content) {
      if (part instanceof XmlElement) {
        ((XmlElement) part).write(xml);
      } else {
        escape(part.toString(), false, xml);
      }
    }
    xml.append(content.isEmpty() ? "" : "</" + name + ">");
  }

  /**
   * Uses only named entities, since Bio-Formats garbles numeric references. So white space in an
   * attribute becomes a space. What XML 1.0 cannot hold becomes a question mark.
   */
  private static StringBuilder escape(String text, boolean quoted, StringBuilder xml) {
    for (int c : text.codePoints().toArray()) {
      if (c == '\t' || c == '\n' || c == '\r') {
        xml.append(quoted ? ' ' : (char) c);
      } else if (Character.isISOControl(c)
          || (c >= 0xd800 && c < 0xe000)
          || c == 0xfffe
          || c == 0xffff) {
        xml.append('?');
      } else if (c == '&' || c == '<' || c == '>' || (quoted && c == '"')) {
        xml.append(c == '&' ? "&amp;" : c == '<' ? "&lt;" : c == '>' ? "&gt;" : "&quot;");
      } else {
        xml.appendCodePoint(c);
      }
    }
    return xml;
  }

  private static final class TreeBuilder extends DefaultHandler {
    final Deque<XmlElement> open = new ArrayDeque<>(Collections.singleton(new XmlElement("")));

    @Override
    public void startElement(String uri, String localName, String name, Attributes attributes)
        throws SAXException {
      if (open.size() > MOST_DEPTH) {
        throw new SAXException("Too deep");
      }
      XmlElement element = new XmlElement(name);
      for (int i = 0; i < attributes.getLength(); i++) {
        element.set(attributes.getQName(i), attributes.getValue(i));
      }
      open.element().content.add(element);
      open.push(element);
    }

    @Override
    public void endElement(String uri, String localName, String name) {
      open.pop();
    }

    @Override
    public void characters(char[] text, int start, int length) {
      open.element().content.add(new String(text, start, length));
    }
  }
}
