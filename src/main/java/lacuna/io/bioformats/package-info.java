/** The microscopes' own formats, through Bio-Formats where it is installed, as it is in Fiji. */
package lacuna.io.bioformats;
