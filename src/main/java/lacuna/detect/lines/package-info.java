/** Rows and columns that are dead, stuck or miscalibrated, scan scars, and bars of one value. */
package lacuna.detect.lines;
