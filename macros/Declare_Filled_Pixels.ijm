// Declare Filled Pixels
//
// Shows what a saved result says about itself, and measures only its real
// pixels.

// A result that was saved earlier. Open one of your own instead.
run("Open Inpainting Sample", "width=128 height=128");
run("Inpaint...", "grow=1");
file = getDirectory("temp") + "lacuna-example-" + d2s(getTime(), 0) + ".tif";
saveAs("Tiff", file);
close();
open(file);
deleted = File.delete(file);

filled = parseInt(Property.get("Lacuna.filled"));
print(Property.get("Lacuna.methods"));
print("To repeat it: " + Property.get("Lacuna.macro"));

// Leave out the pixels that were invented.
run("Copy with NaN in Filled Pixels");
getRawStatistics(count, mean);
print("Mean of the " + count + " real pixels: " + mean);
if (count + filled != getWidth() * getHeight())
	exit("The mask does not match the record.");
