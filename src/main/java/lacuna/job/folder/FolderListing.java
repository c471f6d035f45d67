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
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lacuna.io.DefectList;
import lacuna.io.FileNames;
import lacuna.io.ImageFormat;
import lacuna.io.ImageFormats;
import lacuna.io.ImageSequence;
import lacuna.io.RoiFiles;
import lacuna.ops.BadInputException;

/**
 * Lists the images of a batch's input folder in order of name, chooses a name for the result of
 * each, and finds the mask that belongs to each.
 */
final class FolderListing {
  static final String FILLED_ENDING = "-filled-mask.tif";
  static final String CORRECTED_ENDING = "-corrected-mask.tif";

  /** What a run leaves beside its results. None of it is an image to work on. */
  private static final Pattern BY_PRODUCT =
      Pattern.compile(
          "(?is).*-(filled|corrected)-mask\\.tif|.*lacuna-mask\\.zip|lacuna(-summary\\.csv|-report\\.html|-camera-\\d+\\.tif|-resume-.*\\.zip|\\.lock)");

  /**
   * Each image with its result's path from the output folder on, less its extension. No two results
   * differ only in case.
   */
  final Map<Path, String> stems = new LinkedHashMap<>();

  /** The real paths of all files that the batch reads. */
  final Set<Path> inputs = new HashSet<>();

  int otherFiles;
  int otherFolders;
  private final BatchFolders folders;
  private final Set<String> taken = new HashSet<>();
  private final Map<String, List<Path>> masks = new HashMap<>();

  FolderListing(BatchFolders folders) throws IOException {
    this.folders = folders;
    Set<Path> maskPaths = new HashSet<>();
    if (folders.maskFile != null) {
      maskPaths.add(folders.maskFile.toRealPath());
    }
    if (folders.masks != null) {
      listMasks(folders.masks, maskPaths);
    }
    otherFolders = 0;
    List<Path> images = new ArrayList<>();
    for (Path file : list(folders.input)) {
      Path real = Files.exists(file) ? file.toRealPath() : file;
      if (maskPaths.contains(real) || BY_PRODUCT.matcher(FileNames.name(file)).matches()) {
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
    nameResults(images);
  }

  private void listMasks(Path folder, Set<Path> maskPaths) throws IOException {
    boolean shared = Files.isSameFile(folders.input, folder);
    for (Path file : list(folder)) {
      String stem = lower(place(folder, file) + FileNames.stem(file));
      String bare = stem.replaceFirst("[-_]mask$", "");
      boolean mayBeMask = ImageFormats.named(file).isPresent() && !(shared && bare.equals(stem));
      if (Files.exists(file)
          && (mayBeMask
              || RoiFiles.holdsRois(file)
              || (DefectList.isNamed(file) && !(shared && bare.equals(stem))))) {
        masks.computeIfAbsent(bare, key -> new ArrayList<>()).add(file);
        maskPaths.add(file.toRealPath());
      }
    }
  }

  /**
   * Returns a folder's files, and then those of its subfolders if they are wanted. A link that
   * leads nowhere is listed too, so that it fails by name.
   */
  private List<Path> list(Path folder) throws IOException {
    List<Path> files = new ArrayList<>(ImageSequence.list(folder));
    List<Path> others;
    try (Stream<Path> entries = Files.list(folder)) {
      others =
          entries
              .filter(
                  entry -> !Files.isRegularFile(entry) && !FileNames.name(entry).startsWith("."))
              .sorted()
              .collect(Collectors.toList());
    }
    others.stream().filter(entry -> !Files.exists(entry)).forEach(files::add);
    for (Path entry : others) {
      if (!Files.isDirectory(entry) || folders.isOutputOrMasks(entry)) {
        continue;
      }
      // A link could lead in a circle, and a Zarr's files are no images.
      if (folders.recursive
          && !Files.isSymbolicLink(entry)
          && !FileNames.hasExtension(entry, "partial")
          && !ImageFormats.isStore(entry)) {
        files.addAll(list(entry));
      } else {
        otherFolders++;
      }
    }
    return files;
  }

  /** Returns the subfolders that lead from a folder to a file, each with a slash after it. */
  private static String place(Path folder, Path file) {
    Path relative = folder.relativize(file);
    return IntStream.range(0, relative.getNameCount() - 1)
        .mapToObj(i -> relative.getName(i) + "/")
        .collect(Collectors.joining());
  }

  /** Returns an image's path from the input folder on, with slashes on every system. */
  String name(Path image) {
    return place(folders.input, image) + FileNames.name(image);
  }

  private String stem(Path image) {
    return place(folders.input, image) + FileNames.stem(image);
  }

  /** Images such as a.png and a.tif keep their whole names, so that neither takes the other's. */
  private void nameResults(List<Path> images) {
    Map<String, Integer> uses = new HashMap<>();
    Map<String, Integer> pictureUses = new HashMap<>();
    for (Path image : images) {
      uses.merge(lower(stem(image)), 1, Integer::sum);
      pictureUses.merge(lower(stem(image)), isPicture(image) ? 1 : 0, Integer::sum);
    }
    for (Path image : images) {
      String wanted =
          (isPicture(image) ? pictureUses : uses).getOrDefault(lower(stem(image)), 0) > 1
              ? name(image)
              : stem(image);
      String stem = wanted;
      for (int n = 2; isTaken(stem + extension(image)) || isTaken(stem + FILLED_ENDING); n++) {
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
    String stem = stem(image);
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
