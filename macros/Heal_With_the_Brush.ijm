// Heal With the Brush
//
// Paints two strokes, as the Recorder writes them down, and then leaves the
// brush on the toolbar. Paint over the other specks; Edit > Undo takes a stroke
// back.

// Cells with specks of dust.
run("Open Inpainting Sample", "width=256 height=256 showtruth");
close();
selectImage("sample-truth");
rename("dusty");
dust = 1.2 * getValue("Max");
for (i = 0; i < 6; i++) {
	makeOval(36 + 35 * i, 56 + 60 * (i % 3), 8, 8);
	run("Set...", "value=" + dust);
}
run("Select None");

// The first stroke opens a copy, and the second heals that copy.
run("Healing Brush Tool", "size=14 stroke=40,60");
run("Healing Brush Tool", "size=14 stroke=74,120,76,120");
if (getPixel(40, 60) > 0.9 * dust || getPixel(75, 120) > 0.9 * dust)
	exit("A speck is left.");

run("Healing Brush Tool", "size=14");
