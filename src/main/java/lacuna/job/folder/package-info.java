/** Runs a job on each image of a folder, and keeps the summary from which a run is resumed. */
package lacuna.job.folder;
