// Remove Bad Columns and Scars
//
// Finds whole and partial lines, such as a CCD's bad columns or the scars of an
// AFM scan. A line that is only offset keeps its detail; a dead one is filled.

// An image with a dead column and two scars. Open your own instead.
run("Open Inpainting Sample", "width=256 height=256 showtruth");
close();
selectImage("sample-truth");
rename("scan");
makeRectangle(90, 0, 1, 256);
run("Set...", "value=0");
makeRectangle(120, 70, 80, 1);
run("Add...", "value=1200");
makeRectangle(10, 180, 60, 2);
run("Add...", "value=1200");
run("Select None");

run("Repair Defects...", "find=lines");
print(Property.get("Lacuna.defects"));

if (parseInt(Property.get("Lacuna.filled")) + parseInt(Property.get("Lacuna.corrected")) < 450)
	exit("A line was missed.");
