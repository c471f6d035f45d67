/** Fiducial markers of a known diameter. */
package lacuna.detect.beads;
