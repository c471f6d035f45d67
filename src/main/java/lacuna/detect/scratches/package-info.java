/** Thin, sharp lines at any angle. */
package lacuna.detect.scratches;
