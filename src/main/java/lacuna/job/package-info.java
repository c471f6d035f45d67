/**
 * Restores one image. Menus, macros, the command line and folders all do their work by running a
 * {@link lacuna.job.Job}. This layer knows nothing of ImageJ's windows, of commands or of flags.
 *
 * <p>A job has up to four stages. It searches for defects, corrects the pixels that only have a
 * wrong gain or offset, learns a model from the known pixels, and fills the pixels whose data is
 * lost. It can remove stripes instead.
 *
 * <p>These words mean the same in all sub-packages. A <em>sample</em> is the value of one pixel in
 * one channel. A <em>block</em> is one of the boxes into which a large image is cut. A
 * <em>finding</em> is a possible defect, and it is <em>taken</em> if the job repairs it. The
 * <em>record</em> is stored with a result and says which pixels were changed, and how. The
 * <em>journal</em> keeps the results of finished work, so that an interrupted job can resume.
 */
package lacuna.job;
