// Erase Fiducial Beads
//
// Finds beads, fills them and adds noise like that around them. A smooth patch
// would stand out, and a later denoising step would make it stand out more.

// A noisy field with dark beads. Open your own image instead.
newImage("beads", "16-bit black", 256, 256, 1);
run("Set...", "value=2000");
for (i = 0; i < 9; i++) {
	makeOval(30 + 85 * (i % 3), 30 + 85 * floor(i / 3), 18, 18);
	run("Set...", "value=600");
}
run("Select None");
random("seed", 1);
run("Add Specified Noise...", "standard=60");

// In a calibrated image the diameter may have a unit, such as 10nm.
run("Repair Defects...", "find=beads diameter=18 noise seed=1");

// A filled bead should be as grainy as the background.
makeOval(115, 115, 18, 18);
filled = getValue("StdDev");
makeRectangle(60, 60, 45, 45);
around = getValue("StdDev");
run("Select None");
print("Standard deviation in a filled bead: " + d2s(filled, 0) + "; beside it: " + d2s(around, 0));
if (abs(filled / around - 1) > 0.3)
	exit("The fill's noise does not match its surroundings.");
