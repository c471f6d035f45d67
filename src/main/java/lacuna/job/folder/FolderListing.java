package lacuna.job.folder;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import lacuna.io.FileNames;
import lacuna.io.ImageFormat;
import lacuna.io.ImageFormats;
import lacuna.io.ImageSequence;
import lacuna.io.RoiFiles;
import lacuna.job.record.RecordArchive;
import lacuna.ops.BadInputException;
import org.jspecify.annotations.Nullable;

/** A folder's images in order of name, with the names of their results and their masks. */
final class FolderListing {
  static final String FILLED_ENDING = "-filled-mask.tif";
  static final String CORRECTED_ENDING = "-corrected-mask.tif";

  /**
   * Each image with the name of its result, less its extension. No two results differ only in case.
   */
  final Map<Path, String> stems = new LinkedHashMap<>();

  /** The real paths of all files that the batch reads. */
  final Set<Path> inputs = new HashSet<>();

  int otherFiles;
  private final Set<String> taken = new HashSet<>();
  private final Map<String, List<Path>> masks = new HashMap<>();

  FolderListing(Path folder, @Nullable Path maskFolder, @Nullable Path maskFile)
      throws IOException {
    boolean shared = maskFolder != null && Files.isSameFile(folder, maskFolder);
    Set<Path> maskPaths = new HashSet<>();
    if (maskFile != null) {
      maskPaths.add(maskFile.toRealPath());
    }
    for (Path file :
        maskFolder == null ? Collections.<Path>emptyList() : ImageSequence.list(maskFolder)) {
      String stem = lower(FileNames.stem(file));
      String bare = stem.replaceFirst("[-_]mask$", "");
      if (RoiFiles.holdsRois(file)
          || (ImageFormats.named(file).isPresent() && !(shared && bare.equals(stem)))) {
        masks.computeIfAbsent(bare, key -> new ArrayList<>()).add(file);
        maskPaths.add(file.toRealPath());
      }
    }
    List<Path> images = new ArrayList<>();
    for (Path file : list(folder)) {
      // A link that leads nowhere is listed too, so that it fails by name.
      Path real = Files.exists(file) ? file.toRealPath() : file;
      if (maskPaths.contains(real) || isPartOfResult(file)) {
        continue;
      }
      if (ImageFormats.named(file).isPresent()) {
        images.add(file);
        inputs.add(real);
      } else {
        otherFiles++;
      }
    }
    inputs.addAll(maskPaths);
    name(images);
  }

  /** Returns a folder's files and broken links in order of name, without those that are hidden. */
  private static List<Path> list(Path folder) throws IOException {
    List<Path> files = new ArrayList<>(ImageSequence.list(folder));
    try (Stream<Path> entries = Files.list(folder)) {
      entries
          .filter(entry -> !Files.exists(entry) && !FileNames.name(entry).startsWith("."))
          .sorted()
          .forEach(files::add);
    }
    return files;
  }

  /** Returns whether a file is one that an earlier run has put beside a result. */
  static boolean isPartOfResult(Path file) {
    String name = lower(FileNames.name(file));
    return name.endsWith(FILLED_ENDING)
        || name.endsWith(CORRECTED_ENDING)
        || name.equals(BatchSummaryCsv.NAME)
        || RecordArchive.isArchive(file);
  }

  /** Images such as a.png and a.tif keep their whole names, so that neither takes the other's. */
  private void name(List<Path> images) {
    Map<String, Integer> uses = new HashMap<>();
    Map<String, Integer> pictureUses = new HashMap<>();
    for (Path image : images) {
      uses.merge(lower(FileNames.stem(image)), 1, Integer::sum);
      pictureUses.merge(lower(FileNames.stem(image)), isPicture(image) ? 1 : 0, Integer::sum);
    }

    for (Path image : images) {
      String wanted =
          (isPicture(image) ? pictureUses : uses).getOrDefault(lower(FileNames.stem(image)), 0) > 1
              ? FileNames.name(image)
              : FileNames.stem(image);
      String stem = wanted;
      for (int n = 2;
          taken.contains(lower(stem + extension(image)))
              || taken.contains(lower(stem + FILLED_ENDING));
          n++) {
        stem = wanted + "-" + n;
      }
      taken.add(lower(stem + extension(image)));
      taken.add(lower(stem + FILLED_ENDING));
      stems.put(image, stem);
    }
  }

  /** A picture that was exported beside its original, such as a.czi, keeps the plain name. */
  private static boolean isPicture(Path image) {
    return FileNames.hasExtension(
        image, "tif", "tiff", "btf", "tf8", "png", "jpg", "jpeg", "bmp", "gif");
  }

  /** Returns the one mask that is named after an image. */
  Path maskOf(Path image) {
    String stem = FileNames.stem(image);
    List<Path> found = masks.getOrDefault(lower(stem), Collections.emptyList());
    if (found.size() != 1) {
      throw new BadInputException(
          found.isEmpty()
              ? "It has no mask. Name one "
                  + stem
                  + "-mask.tif, or "
                  + stem
                  + ".roi, in the folder of masks."
              : "It has several masks, such as "
                  + found.get(0).getFileName()
                  + " and "
                  + found.get(1).getFileName()
                  + ". Keep one.");
    }
    return found.get(0);
  }

  /** Returns the extension of an image's result, with its dot. */
  static String extension(Path image) {
    boolean kept = ImageFormats.named(image).map(ImageFormat::isKeptInFolders).orElse(false);
    return kept ? FileNames.name(image).replaceFirst("(?s).*\\.", ".") : ".tif";
  }

  /** Returns whether a name is that of an image's result, or of its mask. */
  boolean isTaken(String name) {
    return taken.contains(lower(name));
  }

  private static String lower(String name) {
    return name.toLowerCase(Locale.ROOT);
  }
}
