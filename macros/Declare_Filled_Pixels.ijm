// Declare Filled Pixels
//
// Shows what a saved result says about itself, and measures only its real
// pixels.

// A result that was saved earlier. Open one of your own instead.
run("Open Inpainting Sample", "width=192 height=192");
run("Inpaint...", "grow=1");
file = getDirectory("temp") + "lacuna-example-" + d2s(getTime(), 0) + ".tif";
saveAs("Tiff", file);
close();
open(file);
deleted = File.delete(file);
result = getImageID();

filled = parseInt(Property.get("Lacuna.filled"));
print("Lacuna " + Property.get("Lacuna.version") + " filled " + filled + " pixels with " + Property.get("Lacuna.method") + ".");
print("Parameters: " + Property.get("Lacuna.parameters"));
print("To repeat it: " + Property.get("Lacuna.macro"));

// Select the pixels that were measured, and leave out those that were invented.
run("Show Filled Pixels");
setThreshold(0, 0);
run("Create Selection");
resetThreshold();
selectImage(result);
run("Restore Selection");
getRawStatistics(count, mean);
print("Mean of the " + count + " real pixels: " + mean);
if (count + filled != getWidth() * getHeight())
	exit("The mask does not match the record.");
