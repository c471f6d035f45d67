// Remove Hot Pixels
//
// Finds a camera's hot and dead pixels and fills them. Unlike a median filter,
// this leaves every other pixel as it was measured.

// Cells with 60 hot and 60 dead pixels. Open your own image instead.
run("Open Inpainting Sample", "width=256 height=256 showtruth");
close();
selectImage("sample-truth");
rename("camera");
random("seed", 1);
for (i = 0; i < 120; i++)
	setPixel(floor(256 * random), floor(256 * random), 4095 * (i % 2));
updateDisplay();

run("Repair Defects...", "find=spots fullscale=4095");

if (parseInt(Property.get("Lacuna.filled")) < 118)
	exit("Some of the defects were missed.");
