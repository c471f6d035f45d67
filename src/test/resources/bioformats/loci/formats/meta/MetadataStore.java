package loci.formats.meta;

/** A double of the interface through which a reader hands over its metadata. */
public interface MetadataStore {}
