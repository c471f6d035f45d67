// Ajibuwa: L1 Norm
//
// The experiments of Ajibuwa, section 4: one colour picture at three
// resolutions, with 70% and 90% of its pixels lost, and under text.

// Run it with the argument "full", or set this, for the sizes in docs/papers.md.
full = startsWith(getArgument(), "full");
// Set this to experiment on the active image, which should be undamaged.
useActiveImage = false;

// The IDs of the latest damaged image and of its mask.
var damaged, mask;

size = 128;
if (full)
	size = 1024;
setBatchMode(true);
openTruth(size);
rename("picture");
picture = getImageID();
width = getWidth();
height = getHeight();

print("PSNR and MSSIM over the whole image");
damages = newArray("kind=loss share=0.7", "kind=loss share=0.9", "kind=text share=0.15");
psnr = newArray(damages.length);
for (shrink = 4; shrink >= 1; shrink /= 2) {
	selectImage(picture);
	run("Duplicate...", "title=truth");
	truth = getImageID();
	run("Size...", "width=" + floor(width / shrink) + " height=" + floor(height / shrink)
		+ " average interpolation=Bilinear");
	for (i = 0; i < damages.length; i++) {
		damage("damaged", damages[i]);
		run("Inpaint TV (L1 Anisotropic)...", "mask=" + mask);
		rename("" + getWidth() + " " + damages[i]);
		run("Measure Restoration Error...", "truth=" + truth);
		psnr[i] = getResult("PSNR");
		print("  " + getTitle() + ": " + d2s(psnr[i], 2) + " dB, " + d2s(getResult("MSSIM"), 3));
		discard(damaged);
		discard(mask);
	}
	if (psnr[1] > psnr[0])
		exit("Losing 90% should be worse than losing 70%.");
	discard(truth);
}
setBatchMode("exit and display");

function discard(id) {
	selectImage(id);
	close();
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
