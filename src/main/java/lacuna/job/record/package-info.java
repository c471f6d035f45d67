/**
 * Stores and reads the <em>record</em> of a result: the metadata that says which of its pixels
 * Lacuna has filled or corrected, and with which settings.
 */
package lacuna.job.record;
