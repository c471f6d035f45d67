// Reuse a Defect Map
//
// Maps a sensor's defects once, from a dark frame, and fills them in every frame
// of an acquisition. Save the map to use it again, also in Inpaint Folder.
// Without a dark frame, give "fixed" to find the defects in the stack itself.

// A dark frame and a time series from one sensor. Open your own instead.
function expose(title, level, frames) {
	newImage(title, "16-bit grayscale-mode", 128, 128, 1, 1, frames);
	run("Set...", "value=" + level + " stack");
	run("Add Specified Noise...", "stack standard=" + sqrt(level));
	for (t = 1; t <= frames; t++) {
		setSlice(t);
		for (i = 0; i < 20; i++)
			setPixel(5 + 6 * i, 9 + (37 * i) % 110, level + 400);
	}
	resetMinAndMax();
}
random("seed", 2);
expose("dark", 100, 4);
dark = getImageID();
expose("series", 1500, 8);

image = getImageID();
selectImage(dark);
run("Detect Defects...", "fixed find=spots,lines");
rename("defect map");
map = getImageID();
selectImage(image);
run("Inpaint...", "mask=" + map);

if (parseInt(Property.get("Lacuna.filled")) != 20 * 8)
	exit("The map should hold 20 defects.");
