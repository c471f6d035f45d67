// Fill Tile Gaps
//
// Fills the gaps between a detector's modules or a mosaic's tiles. They are NaN
// here. If yours hold a value such as 0 or -1, mark them with
// changeValues(0, 0, NaN) in a 32-bit copy.

// Four tiles with gaps of 4 pixels. Open your own image instead.
run("Open Inpainting Sample", "width=256 height=256 showtruth");
close();
selectImage("sample-truth");
rename("tiles");
run("32-bit");
makeRectangle(126, 0, 4, 256);
run("Set...", "value=NaN");
makeRectangle(0, 126, 256, 4);
run("Set...", "value=NaN");
run("Select None");

run("Inpaint...", "from=nan showmask");

if (isNaN(getPixel(127, 127)))
	exit("A gap is left.");
