// Iwanski: Curvature Flow and BSCB
//
// The experiments of Iwanski (2014): a bar with a thin and a thick gap, slanted
// edges, a wedge, and thin damage in a picture.

// Run it with the argument "full", or set this, for the sizes in docs/papers.md.
full = startsWith(getArgument(), "full");
// Set this to experiment on the active image, which should be undamaged.
useActiveImage = false;

// The IDs of the latest damaged image and of its mask.
var damaged, mask;

size = 128;
if (full)
	size = 512;
setBatchMode(true);
openTruth(size);
truth = getImageID();

print("A white bar 14 pixels thick, from a random start: the value in the middle of a gap");
gaps = newArray(6, 24);
for (i = 0; i < gaps.length; i++) {
	newImage("bar", "8-bit black", 50, 40, 1);
	bar = getImageID();
	setColor(255);
	fillRect(0, 13, 50, 14);
	makeRectangle(25 - gaps[i] / 2, 5, gaps[i], 30);
	run("Inpaint TV (Curvature Flow)...", "random seed=1");
	rename("gap " + gaps[i]);
	middle = getPixel(25, 20);
	selectImage(bar);
	close();
	print("  gap " + gaps[i] + ": " + middle);
	if ((middle > 127) != (gaps[i] < 14))
		exit("Curvature flow should bridge the thin gap and break the thick one.");
}

print("Edges at 45 degrees across a hidden band: their angle in the band, and the PSNR there");
// One edge, then stripes that are 17, 11 and 8.5 pixels thick.
periods = newArray(200, 48, 32, 24);
bands = newArray(10, 10, 10, 6);
for (i = 0; i < periods.length; i++) {
	newImage("slanted-" + periods[i], "8-bit black", 100, 100, 1);
	run("Macro...", "code=[v = 128 + 100 * maxOf(-1, minOf(1, " + periods[i] / 12
		+ " * sin(2 * PI * (x - y) / " + periods[i] + ")))]");
	makeRectangle(20, 45, 60, bands[i]);
	run("Compare Inpainting Methods...", "methods=tv,curvature,bscb truth=" + getImageID());
	for (row = nResults - 3; row < nResults; row++) {
		setSlice(row - nResults + 4);
		print("  period " + periods[i] + ", band " + bands[i] + ", " + getResultString("Method", row) + ": "
			+ d2s(edgeAngle(22, 46, 56, bands[i] - 2), 1) + " degrees, "
			+ d2s(getResult("PSNR_mask", row), 1) + " dB");
	}
}

print("A wedge whose tip, 10 pixels high, is hidden: the share of the tip that comes back");
newImage("wedge", "8-bit black", 100, 100, 1);
run("Macro...", "code=[v = 255 * maxOf(0, minOf(1, (y - 44 - abs(x - 50)) / 2))]");
makeRectangle(35, 40, 30, 15);
getStatistics(area, whole);
run("Compare Inpainting Methods...", "methods=tv,curvature,bscb");
for (row = nResults - 3; row < nResults; row++) {
	setSlice(row - nResults + 4);
	makeRectangle(35, 40, 30, 15);
	getStatistics(area, restored);
	print("  " + getResultString("Method", row) + ": " + d2s(100 * restored / whole, 0) + "%");
}

print("Scratches over 5% of a picture: PSNR of the filled pixels");
damage("scratched", "kind=scratches");
run("Compare Inpainting Methods...", "methods=curvature,bscb truth=" + truth + " mask=" + mask);
for (row = nResults - 2; row < nResults; row++)
	print("  " + getResultString("Method", row) + ": "
		+ d2s(getResult("PSNR_mask", row), 2) + " dB");
setBatchMode("exit and display");

// Returns the angle of the level lines in a rectangle to the x axis, from the
// structure tensor.
function edgeAngle(left, top, width, height) {
	xx = 0;
	xy = 0;
	yy = 0;
	for (y = top; y < top + height; y++) {
		for (x = left; x < left + width; x++) {
			dx = getPixel(x + 1, y) - getPixel(x - 1, y);
			dy = getPixel(x, y + 1) - getPixel(x, y - 1);
			xx += dx * dx;
			xy += dx * dy;
			yy += dy * dy;
		}
	}
	return atan2(-2 * xy, yy - xx) * 90 / PI;
}

// Opens the undamaged picture as "truth".
function openTruth(size) {
	if (useActiveImage) {
		run("Select None");
		run("Duplicate...", "title=truth");
		return;
	}
	run("Open Inpainting Sample", "width=" + size + " height=" + size + " showtruth");
	close();
	selectImage("sample-truth");
	rename("truth");
}

// Damages a copy of the truth.
function damage(title, options) {
	selectImage(truth);
	run("Simulate Damage...", options);
	rename(title);
	damaged = getImageID();
	selectImage("truth-mask");
	rename(title + " mask");
	mask = getImageID();
	selectImage(damaged);
}
