/** Works through a folder of images, whoever reads and writes the files. */
package lacuna.imagej.batch;
