package lacuna.io.bioformats;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lacuna.io.FileNames;
import lacuna.io.ImageFormat;
import lacuna.io.ImageFormats;
import lacuna.io.ImageSource;
import lacuna.io.UnreadableFileException;

/** CZI, ND2, LIF, DM3 and others. Without Bio-Formats, a file is refused by its format's name. */
public final class BioFormatsFormat implements ImageFormat {
  /**
   * Each format's name, its extensions, and a pattern for the start of its files if there is one.
   */
  private static final String[][] KNOWN = {
    {"Zeiss CZI", "czi", "ZISRAWFILE"},
    {"Nikon ND2", "nd2", "\u00da\u00ce\u00be\n"},
    {"Leica LIF", "lif lof xlef", "p\0\0\0.{4}\\*"},
    {"Gatan DM3", "dm3", "\0\0\0\3.{4}\0\0\0\1"},
    {"Gatan DM4", "dm4", "\0\0\0\4.{8}\0\0\0\1"},
    {"Olympus OIR", "oir", "OLYMPUSRAWFORMAT"},
    {"Olympus FluoView", "oib oif"},
    {"Olympus cellSens", "vsi"},
    {"Zeiss ZVI", "zvi"},
    {"Imaris", "ims"},
    {"DeltaVision", "dv r3d"},
    {"Hamamatsu", "ndpi vms dcimg"},
    {"Leica SCN", "scn"},
    {"SlideBook", "sld"},
    {"Andor SIF", "sif"},
    {"Princeton SPE", "spe"},
    {"Becker & Hickl SDT", "sdt"},
    {"Imspector", "obf msr"},
    {"Bio-Rad PIC", "pic"},
    {"ICS", "ics"},
    {"DICOM", "dcm dicom", ".{128}DICM"},
    {"NIfTI", "nii"},
    {"NRRD", "nrrd", "NRRD000"},
    {"JPEG 2000", "jp2", "\0\0\0\fjP  "},
  };

  @Override
  public String name() {
    return "Bio-Formats";
  }

  @Override
  public List<String> extensions() {
    return Arrays.stream(KNOWN)
        .flatMap(format -> Arrays.stream(format[1].split(" ", -1)))
        .collect(Collectors.toList());
  }

  @Override
  public boolean recognises(String start, Path file) {
    return identify(start, file).isPresent();
  }

  private static Optional<String> identify(String start, Path file) {
    Stream<String[]> bySignature =
        Arrays.stream(KNOWN)
            .filter(
                format ->
                    format.length > 2
                        && Pattern.compile(format[2], Pattern.DOTALL).matcher(start).lookingAt());
    Stream<String[]> byName =
        Arrays.stream(KNOWN)
            .filter(format -> FileNames.hasExtension(file, format[1].split(" ", -1)));
    return Stream.concat(bySignature, byName).map(format -> format[0]).findFirst();
  }

  @Override
  public ImageSource open(Path path) throws IOException {
    // Fiji gives its plugins a loader of their own, and a script's thread may have another.
    for (ClassLoader loader :
        new ClassLoader[] {
          Thread.currentThread().getContextClassLoader(), getClass().getClassLoader()
        }) {
      if (BioFormatsReader.isInstalled(loader)) {
        return new BioFormatsReader(loader, path).open();
      }
    }
    throw new UnreadableFileException(
        ("is in the format "
                + identify(ImageFormats.start(path), path).orElse("of a microscope")
                + ", which needs Bio-Formats.")
            + " Use Inpaint Folder... in Fiji, which has it, or convert the file first: bfconvert FILE out.ome.tif.");
  }
}
