// Replace Dropped Frames
//
// Finds the frames of a time series that the camera dropped, and fills them from
// the frames before and after. If you know them, list them instead:
// run("Inpaint...", "frames=4,8");

// A drifting pattern whose frames 4 and 8 are blank. Open your own series instead.
random("seed", 1);
newImage("series", "16-bit grayscale-mode", 64, 64, 1, 1, 10);
for (t = 1; t <= 10; t++) {
	setSlice(t);
	if (t != 4 && t != 8) {
		run("Macro...", "code=[v = 1000 + 500 * sin((x + " + t + ") / 6) * cos(y / 9)] slice");
		run("Add Specified Noise...", "slice standard=10");
	}
}
setMinAndMax(0, 1600);

image = getImageID();
run("Detect Defects...", "spots=false lines=false");
mask = getImageID();
selectImage(image);
run("Inpaint...", "mask=" + mask);

setSlice(4);
if (getValue("Mean") < 900)
	exit("Frame 4 is still blank.");
