package lacuna.io;

import ij.measure.Calibration;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lacuna.image.ImageMetadata;
import lacuna.image.LazyImage;
import lacuna.image.LengthUnits;
import lacuna.image.SharedCache;
import lacuna.image.Xyczt;
import net.imglib2.FinalInterval;
import net.imglib2.Interval;
import net.imglib2.img.cell.CellGrid;
import net.imglib2.util.Intervals;

/** A folder's images as one stack, in the order of the numbers in their names. */
public final class ImageSequence {
  private static final Pattern NUMBER = Pattern.compile("0*(\\d+)");

  /** How much the pixel sizes of a sequence's files may differ, as a share. */
  private static final double SCALE_TOLERANCE = 0.01;

  private ImageSequence() {}

  /** One file of a sequence. */
  public static final class Member {
    public final Path file;

    /** Where its image is in the whole. */
    public final Interval place;

    /** Its own properties, which hold the record of what was done to it. */
    public final SortedMap<String, String> properties;

    Member(Path file, Interval place, SortedMap<String, String> properties) {
      this.file = file;
      this.place = place;
      this.properties = properties;
    }
  }

  /** The kept header that lists the members. */
  private static final class MemberList {
    final List<Member> members = new ArrayList<>();
  }

  /** Returns the files of a sequence in the order of its planes, or none for any other image. */
  public static List<Member> members(ImageMetadata metadata) {
    MemberList list = metadata.header(MemberList.class);
    return list == null ? Collections.emptyList() : Collections.unmodifiableList(list.members);
  }

  /** Returns the files of a folder that are not hidden, in order of name. */
  public static List<Path> list(Path folder) throws IOException {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries
          .filter(file -> Files.isRegularFile(file) && !FileNames.name(file).startsWith("."))
          .sorted()
          .collect(Collectors.toList());
    }
  }

  /**
   * Opens a folder. Single planes lie along the axes that their names give, or else are slices.
   * Stacks become frames.
   *
   * @param others files that are no part of the stack, such as its mask
   */
  public static ImageSource open(Path folder, List<Path> others) {
    List<Path> files = UnreadableFileException.refusing(folder, () -> files(folder, others));
    return ImageSource.of(folder, () -> read(files));
  }

  private static List<Path> files(Path folder, List<Path> others) throws IOException {
    if (!Files.isDirectory(folder)) {
      throw new UnreadableFileException(
          "is not a folder, which a sequence must be. Name the folder of its files.");
    }
    List<Path> files = list(folder);
    files.removeIf(
        file ->
            !ImageFormats.named(file).isPresent()
                || others.stream().anyMatch(other -> AtomicOutputs.isSame(file, other)));
    if (files.isEmpty()) {
      throw new UnreadableFileException(
          "holds no " + ImageFormats.names() + " image. Subfolders are not searched.");
    }
    files.sort(Comparator.comparing(ImageSequence::sortKey));
    return files;
  }

  /** Puts each number's length before it, so that 2 comes before 10. */
  private static String sortKey(Path file) {
    Matcher number = NUMBER.matcher(FileNames.stem(file).toLowerCase(Locale.ROOT));
    StringBuffer key = new StringBuffer();
    while (number.find()) {
      number.appendReplacement(key, String.format(Locale.ROOT, "%03d$1", number.group(1).length()));
    }
    return number.appendTail(key).toString();
  }

  private static LazyImage read(List<Path> files) throws IOException {
    LazyImage first = ImageFormats.read(files.get(0));
    Map<Path, SortedMap<String, String>> properties = new LinkedHashMap<>();
    Set<Path> done = new HashSet<>();
    int bits = first.metadata.significantBits;
    for (Path file : files) {
      if (!done.contains(file.toAbsolutePath().normalize())) {
        ImageSource source = ImageFormats.open(file);
        LazyImage part = done.isEmpty() ? first : source.readOnly();
        requireAlike(first, part);
        bits = part.metadata.significantBits == bits ? bits : 0;
        properties.put(file, part.metadata.properties);
        done.addAll(source.files);
      }
    }
    List<Path> parts = new ArrayList<>(properties.keySet());
    boolean flat = first.slices() * first.frames() == 1;
    StackExtent places =
        SequenceAxes.of(parts)
            .filter(
                named ->
                    flat
                        && (named.channels == 1
                            || (first.channels() == 1 && !first.metadata.indexed)))
            .orElse(new StackExtent(flat ? "Z" : "T", parts.size()));
    long[] size =
        new StackExtent(
                "CZT",
                (long) first.channels() * places.channels,
                (long) first.slices() * places.slices,
                (long) first.frames() * places.frames)
            .size(first.width(), first.height());
    CellGrid grid = new CellGrid(size, Intervals.dimensionsAsIntArray(first));
    ImageMetadata metadata = sharedMetadata(first);
    metadata.significantBits = bits;
    MemberList list = new MemberList();
    for (Interval place : Xyczt.cells(grid, new FinalInterval(size))) {
      Path file = parts.get(places.position(list.members.size()));
      list.members.add(new Member(file, place, Objects.requireNonNull(properties.get(file))));
      metadata.planeFiles.addAll(Collections.nCopies(first.planeCount(), FileNames.name(file)));
    }
    metadata.keep(list);
    metadata.planeLabels = new ArrayList<>(metadata.planeFiles);
    SampleScans.declareFloatFit(
        metadata,
        () -> parts.stream().map(ImageFormats::read).allMatch(SampleScans::knownValuesFitFloat));
    LazyImage stack = join(first, grid, list.members, metadata);
    metadata.notes.add(
        ("is read as " + stack + ", from " + metadata.planeFiles.get(0))
            + (" to " + metadata.planeFiles.get(stack.planeCount() - 1) + "."));
    return stack;
  }

  /** Returns the first file's metadata without what describes that file alone. */
  private static ImageMetadata sharedMetadata(LazyImage first) {
    ImageMetadata metadata = first.metadata.copy();
    metadata.keep(ImageJSettings.of(metadata).withSelection(null).withOverlay(null));
    metadata.properties.clear();
    metadata.notes.replaceAll(
        note -> "starts with a file that" + note.substring(metadata.title.length()));
    return metadata;
  }

  /**
   * Returns an image that opens each member again when it is needed. The grid has a cell for each.
   */
  private static LazyImage join(
      LazyImage first, CellGrid grid, List<Member> members, ImageMetadata metadata) {
    long bytes =
        (1 << 14)
            + Intervals.numElements(first) * first.type.heapBytes() / (first.isInMemory() ? 1 : 16);
    SharedCache<Integer, LazyImage> opened =
        new SharedCache<>(
            n -> {
              LazyImage part = ImageFormats.read(members.get(n).file);
              return UnreadableFileException.unchecked(() -> requireAlike(first, part));
            },
            n -> bytes);
    return LazyImage.ofPlaneParts(
        first.type,
        new CellGrid(grid.getImgDimensions(), first.grid.getCellDimensions()),
        metadata,
        part -> {
          int n =
              Xyczt.planeNumber(new FinalInterval(grid.getImgDimensions()), part)
                  / first.planeCount();
          Interval inside = Intervals.translateInverse(part, members.get(n).place.minAsLongArray());
          return (n == 0 ? first : opened.get(n)).read(inside).movedTo(part);
        });
  }

  /**
   * Returns the next file's image, or refuses it if its samples mean something else than the
   * first's.
   */
  private static LazyImage requireAlike(LazyImage first, LazyImage next)
      throws UnreadableFileException {
    ImageMetadata one = first.metadata;
    ImageMetadata other = next.metadata;
    double ratio = LengthUnits.voxelMetres(other)[0] / LengthUnits.voxelMetres(one)[0];
    String difference = "";
    if (!next.toString().equals(first.toString()) || other.rgb != one.rgb) {
      difference = " is " + next + " but " + one.title + " is " + first;
    } else if (!Arrays.equals(colours(first), colours(next))) {
      difference = " has another palette than " + one.title;
    } else if (Double.compare(one.noData, other.noData) != 0) {
      difference = " has another no-data value (BLANK) than " + one.title;
    } else if (!Arrays.equals(calibration(one), calibration(other))) {
      difference = " has another calibration of intensities than " + one.title;
    } else if (Math.abs(ratio - 1) > SCALE_TOLERANCE) {
      difference = " has another pixel size than " + one.title;
    }
    if (!difference.isEmpty()) {
      throw new UnreadableFileException(
          "is not one stack: "
              + next.metadata.title
              + difference
              + ". Move the odd file elsewhere.");
    }
    return next;
  }

  /** Returns the numbers that turn samples into intensities. */
  private static double[] calibration(ImageMetadata metadata) {
    Calibration curve = ImageJSettings.of(metadata).curve;
    return curve == null
        ? new double[] {metadata.valueOffset, metadata.valueScale}
        : curve.getCoefficients();
  }

  private static int[] colours(LazyImage image) {
    int[] colours = new int[256];
    if (image.metadata.indexed && image.metadata.palette != null) {
      image.metadata.palette.getRGBs(colours);
    }
    return colours;
  }
}
