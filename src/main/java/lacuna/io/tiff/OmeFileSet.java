package lacuna.io.tiff;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lacuna.image.ImageMetadata;
import lacuna.image.LazyImage;
import lacuna.io.FileNames;
import lacuna.io.StackExtent;
import lacuna.io.UnreadableFileException;
import lacuna.io.ome.OmeImageMetadata;
import lacuna.io.ome.XmlElement;
import org.jspecify.annotations.Nullable;

/** The TIFFs that one piece of OME-XML describes. */
final class OmeFileSet {
  private static final Pattern IDENTITY =
      Pattern.compile("<(?:\\w{1,20}:)?OME\\s[^>]{0,2000}?\\bUUID=\"([^\"]{1,99})\"");

  private final XmlElement root;
  private final Path holder;
  private final @Nullable TiffFile named;
  private final String identity;
  private final List<String> absent = new ArrayList<>();
  private final Map<Path, TiffFile> others = new HashMap<>();

  /**
   * Describes a set.
   *
   * @param holder the file that holds the XML
   * @param named the TIFF that the user named, unless that was a companion file
   * @param identity its UUID, by which it is known even if it was renamed
   */
  OmeFileSet(XmlElement root, Path holder, @Nullable TiffFile named, String identity) {
    this.root = root;
    this.holder = holder;
    this.named = named;
    this.identity = identity;
  }

  /** Returns the images, without thumbnails and those whose files are all missing. */
  List<OmeSeries> series() throws IOException {
    List<OmeSeries> found = new ArrayList<>();
    List<OmeImageMetadata> images = OmeImageMetadata.all(root);
    for (OmeImageMetadata image : images) {
      List<PageRun> runs = runs(image, images.size() == 1);
      if (runs.isEmpty() || (images.size() > 1 && image.isOverview())) {
        continue;
      }
      if (runs.stream().noneMatch(run -> Files.isRegularFile(run.path))) {
        absent.add(FileNames.name(runs.get(0).path));
      } else if (images.size() == 1 || !page(runs.get(0), 0).isReduced()) {
        found.add(new OmeSeries(image, runs));
      }
    }
    if (found.isEmpty()) {
      throw absent.isEmpty()
          ? UnreadableFileException.corrupt("its OME-XML describes no image of its pages")
          : missing(absent.get(0));
    }
    return found;
  }

  private static UnreadableFileException missing(String name) {
    return new UnreadableFileException(
        "is an OME-TIFF in several files, of which "
            + name
            + " is missing. Put all in one folder, under their own names.");
  }

  private List<PageRun> runs(OmeImageMetadata image, boolean alone) throws UnreadableFileException {
    List<PageRun> runs = new ArrayList<>();
    for (XmlElement block : image.pixels.children("TiffData")) {
      List<XmlElement> uuids = block.children("UUID");
      String uuid = uuids.isEmpty() ? "" : uuids.get(0).text().trim();
      Path path = named == null ? holder : named.path;
      if (!uuids.isEmpty() && (uuid.isEmpty() || !uuid.equals(identity))) {
        String name = uuids.get(0).attribute("FileName");
        boolean own =
            root.attribute("UUID").isEmpty()
                ? name.isEmpty() && image.pixels.children("TiffData").size() == 1
                : uuid.equals(root.attribute("UUID"));
        path = own ? holder : OmeDialect.sibling(holder, name);
      }
      runs.add(new PageRun(block, path, uuid));
    }
    if (named != null && alone) {
      Path path = named.path;
      if (runs.isEmpty()) {
        runs.add(new PageRun(new XmlElement("TiffData"), path, ""));
      } else if (identity.isEmpty() && runs.stream().map(run -> run.path).distinct().count() == 1) {
        // All planes are in one file, which must be this one under whatever name.
        runs.replaceAll(run -> new PageRun(run.block, path, ""));
      }
    }
    return runs;
  }

  private TiffFile open(PageRun run) throws IOException {
    if (named != null && run.path.equals(named.path)) {
      return named;
    } else if (others.containsKey(run.path)) {
      return others.get(run.path);
    } else if (!Files.isRegularFile(run.path)) {
      throw missing(FileNames.name(run.path));
    }
    TiffFile file = UnreadableFileException.inOther(run.path, () -> TiffFile.open(run.path));
    Matcher own = IDENTITY.matcher(OmeDialect.start(file));
    if (own.find() && !run.identity.isEmpty() && !own.group(1).equals(run.identity)) {
      throw new UnreadableFileException(
          "is an OME-TIFF in several files, but "
              + FileNames.name(run.path)
              + " is from another recording. Put the right one in its place.");
    }
    others.put(run.path, file);
    return file;
  }

  /** Returns one of a run's pages. */
  private TiffDirectory page(PageRun run, int place) throws IOException {
    TiffFile file = open(run);
    long index = (long) run.block.number("IFD", 0) + place;
    List<TiffDirectory> all =
        index == 0 ? Collections.singletonList(file.first()) : file.whileOpen(file::directories);
    if (index < 0 || index >= all.size()) {
      throw UnreadableFileException.truncated(
          FileNames.name(file.path) + " lacks its page " + (index + 1));
    }
    return all.get((int) index);
  }

  /** A TiffData element: consecutive pages of one file that hold consecutive planes. */
  private static final class PageRun {
    final XmlElement block;
    final Path path;
    final String identity;

    PageRun(XmlElement block, Path path, String identity) {
      this.block = block;
      this.path = path;
      this.identity = identity;
    }
  }

  /** An Image element and its pages. */
  final class OmeSeries implements SeriesReader {
    private final OmeImageMetadata image;
    private final List<PageRun> runs;

    private OmeSeries(OmeImageMetadata image, List<PageRun> runs) {
      this.image = image;
      this.runs = runs;
    }

    @Override
    public Set<Path> files() {
      return Stream.concat(Stream.of(holder), runs.stream().map(run -> run.path))
          .collect(Collectors.toSet());
    }

    @Override
    public LazyImage read() throws IOException {
      TiffPage first = new TiffPage(page(runs.get(0), 0));
      StackExtent extent = image.extent(first.width, first.height, first.perPixel);
      return TiffSeries.of(directories(extent), extent).measured(this::annotate).read();
    }

    /** Returns the directory of each page, in the image's order. */
    private List<TiffDirectory> directories(StackExtent extent) throws IOException {
      NavigableMap<Integer, PageRun> starts = starts(extent);
      List<TiffDirectory> pages = new ArrayList<>();
      for (int start : starts.keySet()) {
        PageRun run = Objects.requireNonNull(starts.get(start));
        Integer next = starts.higherKey(start);
        double count =
            run.block.number(
                "PlaneCount", run.block.attribute("IFD").isEmpty() ? extent.pages() : 1);
        int end = next == null ? extent.pages() : next;
        for (int place = 0;
            place < count && start + place < end && start + place == pages.size();
            place++) {
          pages.add(page(run, place));
        }
      }
      if (pages.size() < extent.pages()) {
        throw UnreadableFileException.unsupported(
            "is an OME-TIFF in which some planes have no page");
      }
      return pages;
    }

    /** Returns the runs by the place of their first plane in the image's order. */
    private NavigableMap<Integer, PageRun> starts(StackExtent extent)
        throws UnreadableFileException {
      NavigableMap<Integer, PageRun> starts = new TreeMap<>();
      for (PageRun run : runs) {
        int c = (int) run.block.number("FirstC", 0);
        int z = (int) run.block.number("FirstZ", 0);
        int t = (int) run.block.number("FirstT", 0);
        boolean inside =
            c >= 0
                && z >= 0
                && t >= 0
                && c < extent.channels
                && z < extent.slices
                && t < extent.frames;
        if (inside && run.block.number("PlaneCount", 1) > 0) {
          starts.put(extent.position(c, z, t), run);
        }
      }
      return starts;
    }

    private void annotate(ImageMetadata metadata) throws UnreadableFileException {
      image.describe(metadata);
      if (!absent.isEmpty()) {
        metadata.notes.add(
            "belongs with "
                + absent.size()
                + " more series whose files, such as "
                + absent.get(0)
                + ", are missing.");
      }
    }
  }
}
