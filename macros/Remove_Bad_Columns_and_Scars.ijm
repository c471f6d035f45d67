// Remove Bad Columns and Scars
//
// Finds whole and partial lines, such as a CCD's bad columns or the scars of an
// AFM scan, and fills them.

// An image with a dead column and two scars. Open your own instead.
run("Open Inpainting Sample", "width=256 height=256 showtruth");
close();
selectImage("sample-truth");
rename("scan");
makeRectangle(90, 0, 1, 256);
run("Set...", "value=0");
makeRectangle(120, 70, 80, 1);
run("Add...", "value=1200");
makeRectangle(10, 180, 60, 2);
run("Add...", "value=1200");
run("Select None");

image = getImageID();
run("Detect Defects...", "spots=false");
mask = getImageID();
if (getPixel(90, 128) == 0 || getPixel(160, 70) == 0 || getPixel(40, 181) == 0)
	exit("A line was missed.");
selectImage(image);
run("Inpaint...", "mask=" + mask);
