package lacuna.job.folder;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import lacuna.io.FileNames;
import lacuna.io.ImageFormats;
import lacuna.ops.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * The input, output and mask folders of a batch, which is one run over all images of a folder.
 * Creating it checks that the inputs exist and that the output folder is not one of them.
 */
public final class BatchFolders {
  final Path output;
  final @Nullable Path masks;
  final Path input;
  final @Nullable Path maskFile;
  final boolean recursive;

  /**
   * Checks the folders.
   *
   * @param masks a folder of masks that are named after the images
   * @param maskFile one mask for all, which is then no image of the batch
   * @param recursive whether subfolders are done too, and mirrored in the output
   */
  public BatchFolders(
      @Nullable File input,
      @Nullable File output,
      @Nullable File masks,
      @Nullable File maskFile,
      boolean recursive)
      throws IOException {
    this.recursive = recursive;
    if (input == null || output == null) {
      throw new BadInputException(
          "Give both folders: input, which holds the images, and output, for the results.");
    }
    this.input = folder("input", input);
    this.masks = masks == null ? null : folder("masks", masks);
    this.maskFile = maskFile == null ? null : path("maskfile", maskFile);
    this.output = path("output", output);
    if (maskFile != null && !Files.isRegularFile(path("maskfile", maskFile))) {
      throw new BadInputException("maskfile: there is no file " + maskFile + ". Check the path.");
    }
    if (Files.exists(this.output)) {
      folder("output", output);
      if (Files.isSameFile(this.input, this.output)
          || (this.masks != null && Files.isSameFile(this.masks, this.output))) {
        throw new BadInputException(
            "The output folder holds the inputs, which are never overwritten. Choose another.");
      }
    }
  }

  private static Path folder(String key, File folder) {
    Path path = path(key, folder);
    if (!Files.isDirectory(path)) {
      throw new BadInputException(key + ": " + folder + " is not a folder. Check the path.");
    }
    return path;
  }

  private static Path path(String key, File file) {
    try {
      return FileNames.path(file.getPath());
    } catch (InvalidPathException e) {
      throw new BadInputException(
          key + ": this system cannot use the path " + file + ". " + e.getReason() + ".", e);
    }
  }

  /** Returns whether a subfolder is one of the batch's own, and so holds no images for it. */
  boolean isOutputOrMasks(Path folder) throws IOException {
    return (Files.exists(output) && Files.isSameFile(folder, output))
        || (masks != null && Files.isSameFile(folder, masks));
  }

  /** Returns where a result is, given its name in the summary. */
  public Path result(String name) {
    return FileNames.resolve(output, name).toAbsolutePath();
  }

  FolderListing list() throws IOException {
    FolderListing listing = new FolderListing(this);
    if (listing.stems.isEmpty()) {
      throw new BadInputException(
          "There are no "
              + ImageFormats.names()
              + " images in "
              + input
              + (recursive ? " or its subfolders." : ". To search its subfolders, use recursive."));
    }
    return listing;
  }
}
