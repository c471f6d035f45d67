// Inpaint a Folder
//
// Fills every image of a folder from its own mask, and opens the summary. For
// one mask that serves all, give maskfile=[path] in place of masks; to find the
// defects of each image, give detect.

// Three damaged images with their masks. Name your own folders instead.
root = getDirectory("temp") + "lacuna-example-" + d2s(getTime(), 0) + "/";
input = root + "images/";
masks = root + "masks/";
output = root + "filled/";
File.makeDirectory(root);
File.makeDirectory(input);
File.makeDirectory(masks);
for (i = 1; i <= 3; i++) {
	run("Open Inpainting Sample", "width=128 height=128 showmask seed=" + i);
	run("Select None");
	saveAs("Tiff", input + "field" + i + ".tif");
	close();
	selectImage("sample-mask");
	saveAs("PNG", masks + "field" + i + "-mask.png");
	close();
}

// With resume, running this line again does only what is not yet done.
run("Inpaint Folder...", "input=[" + input + "] output=[" + output + "] masks=[" + masks + "] resume");

if (!File.exists(output + "field3.tif") || !File.exists(output + "field3-filled-mask.tif"))
	exit("A result is missing.");
open(output + "field1.tif");
