package lacuna.job.folder;

import java.nio.file.Path;
import lacuna.image.LazyImage;
import lacuna.job.Job;
import lacuna.job.task.JobContext;
import org.jspecify.annotations.Nullable;

/** Describes what a batch does to each image of a folder, and creates the {@link Job} for each. */
public interface FolderJob {
  /** The kinds of batch. */
  enum Kind {
    FILL("Filled"),
    REPAIR("Repaired"),
    /** Writes the mask of each image's defects, and no images. */
    DRY_RUN("Found defects in"),
    DESTRIPE("Removed stripes from");

    final String pastTense;

    Kind(String pastTense) {
      this.pastTense = pastTense;
    }
  }

  Kind kind();

  /** Returns whether to survey the folder for the cameras' defects first. */
  boolean sharesDefects();

  /** Returns the options in words. A batch resumes only with the same. */
  String options();

  /** Returns a checksum of the inputs that all images share, such as one mask for all. */
  String sharedInputs();

  /** Returns the job for one image, which may have a mask of its own in the folder of masks. */
  Job plan(LazyImage image, @Nullable Path pairedMask, JobContext context);
}
