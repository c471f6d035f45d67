// Zhai et al.: Double Cross
//
// The experiments of Zhai, Duan and Yu (2014), section 3: the double cross
// against Chan and Shen's filter, on scratches and on scratches with noise.

// Run it with the argument "full", or set this, for the sizes in docs/papers.md.
full = startsWith(getArgument(), "full");
// Set this to experiment on the active image, which should be undamaged.
useActiveImage = false;

// The IDs of the latest damaged image and of its mask.
var damaged, mask;

size = 96;
if (full)
	size = 512;
setBatchMode(true);
openTruth(size);
truth = getImageID();

print("Iterations, and PSNR over the whole image");
damage("scratched", "kind=scratches");
compare("scratched", "iterations=5");
compare("scratched", "iterations=20");
compare("scratched", "iterations=20000");

damage("noisy", "kind=scratches noise=0.05");
noisy = compare("noisy", "denoise=false");
if (compare("noisy", "lambda=30") < noisy + 1)
	exit("Denoising should remove the noise along with the scratches.");
setBatchMode("exit and display");

// Fills the damaged image with both filters, channel by channel as the paper
// does, and returns the PSNR of the double cross.
function compare(title, options) {
	methods = newArray("chan-shen", "double-cross");
	for (k = 0; k < methods.length; k++) {
		selectImage(damaged);
		run("Inpaint...", "method=" + methods[k] + " " + options + " channels=separate plot mask=" + mask);
		rename(title + " " + methods[k] + " " + options);
		run("Measure Restoration Error...", "truth=" + truth);
		selectImage(title + "-convergence");
		Plot.getValues(iterations, energies);
		close();
		print("  " + title + ", " + options + ", " + methods[k] + ": " + (energies.length - 1) + ", "
			+ d2s(getResult("PSNR"), 2) + " dB");
	}
	return getResult("PSNR");
}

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
