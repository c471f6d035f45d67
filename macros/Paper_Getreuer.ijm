// Getreuer: Split Bregman
//
// The experiments of Getreuer (2012), section 5: the effect of lambda, harmonic
// against TV on small and large squares, and a stripe across a gap.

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

print("Text removal: RMSE of the known pixels, and PSNR of the filled ones");
damage("text", "kind=text share=0.15");
lambdas = newArray(10000, 250, 40, 10);
before = -1;
for (i = 0; i < lambdas.length; i++) {
	selectImage(damaged);
	run("Inpaint TV (Split Bregman)...", "mask=" + mask + " lambda=" + lambdas[i]);
	rename("lambda " + lambdas[i]);
	run("Measure Restoration Error...", "invert truth=" + truth + " mask=" + mask);
	known = getResult("RMSE_mask");
	run("Measure Restoration Error...", "truth=" + truth + " mask=" + mask);
	print("  lambda " + lambdas[i] + ": " + d2s(known, 2) + ", " + d2s(getResult("PSNR_mask"), 2) + " dB");
	if (known < before)
		exit("A smaller lambda should change the known pixels more.");
	before = known;
}

print("Squares over 26% of the image: RMSE and MSSIM");
sides = newArray(4, 32);
for (i = 0; i < sides.length; i++) {
	damage("squares-" + sides[i], "kind=squares share=0.26 size=" + sides[i]);
	run("Compare Inpainting Methods...", "methods=harmonic,tv truth=" + truth + " mask=" + mask);
	for (row = nResults - 2; row < nResults; row++)
		print("  side " + sides[i] + ", " + getResultString("Method", row) + ": "
			+ d2s(getResult("RMSE", row), 2) + ", " + d2s(getResult("MSSIM", row), 4));
}

print("A white stripe 16 pixels thick: the value in the middle of a gap");
gaps = newArray(8, 14, 18, 32);
for (i = 0; i < gaps.length; i++) {
	newImage("stripe", "8-bit black", 64, 48, 1);
	stripe = getImageID();
	setColor(255);
	fillRect(0, 16, 64, 16);
	makeRectangle(32 - gaps[i] / 2, 4, gaps[i], 40);
	run("Inpaint TV (Split Bregman)...");
	rename("gap " + gaps[i]);
	middle = getPixel(32, 24);
	selectImage(stripe);
	close();
	print("  gap " + gaps[i] + ": " + middle);
	if ((middle > 127) != (gaps[i] < 16))
		exit("TV should bridge a gap just when it is shorter than the stripe is thick.");
}
setBatchMode("exit and display");

// Opens the undamaged picture as "truth".
function openTruth(size) {
	if (useActiveImage) {
		run("Select None");
		run("Duplicate...", "title=truth");
		return;
	}
	run("Open Inpainting Sample", "width=" + size + " height=" + size + " rgb showtruth");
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
