package loci.formats;

import loci.formats.meta.MetadataStore;

/** A double that describes the three series of the double of the reader. */
public final class MetadataTools {
  /** A double of OMEXMLMetadata. */
  public static final class Store implements MetadataStore {
    public String dumpXML() {
      return "<OME>" + "<Image><Pixels PhysicalSizeX=\"0.3\"/></Image>".repeat(3) + "</OME>";
    }
  }

  public static MetadataStore createOMEXMLMetadata() {
    return new Store();
  }
}
