// Neri and Zara: Active Set
//
// The experiments of Neri and Zara, section 5: thin lines and text, restored by
// their Newton method and by split Bregman on the same model.

// Run it with the argument "full", or set this, for the sizes in docs/papers.md.
full = startsWith(getArgument(), "full");
// Set this to experiment on the active image, which should be undamaged.
useActiveImage = false;

// The IDs of the latest damaged image and of its mask.
var damaged, mask;

size = 96;
if (full)
	size = 300;
setBatchMode(true);
openTruth(size);
truth = getImageID();

print("Iterations, and PSNR over the whole image");
kinds = newArray("scratches", "text");
for (i = 0; i < kinds.length; i++) {
	damage(kinds[i], "kind=" + kinds[i]);
	steps = restore(kinds[i], "method=active-set alpha=0.01");
	if (steps > 30)
		exit("Newton's method should need few steps.");
	restore(kinds[i], "method=active-set alpha=0.01 iterations=2");
	restore(kinds[i], "method=active-set alpha=0.01 tolerance=0.000001");
	restore(kinds[i], "method=tv lambda=100");
	restore(kinds[i], "method=active-set");
}
setBatchMode("exit and display");

// Fills the damaged image, prints a line and returns the iterations, which its
// plot gives.
function restore(title, options) {
	selectImage(damaged);
	run("Inpaint...", options + " plot mask=" + mask);
	rename(title + " " + options);
	run("Measure Restoration Error...", "truth=" + truth);
	selectImage(title + "-convergence");
	Plot.getValues(iterations, energies);
	close();
	print("  " + title + ", " + options + ": " + (energies.length - 1) + ", " + d2s(getResult("PSNR"), 2) + " dB");
	return energies.length - 1;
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
