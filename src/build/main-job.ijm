// Restores the sample at the defaults. ImageJ exits with 0 even after an error, so it prints.
run("Open Inpainting Sample", "width=192 height=160 showtruth");
run("Inpaint...", "");
restored = getTitle();
print("error of the sample " + error("sample") + ", of its repair " + error(restored));
if (error(restored) < error("sample") / 5) print("RESTORED");

function error(title) {
  imageCalculator("Difference create 32-bit", title, "sample-truth");
  run("Select None");
  return getValue("Mean");
}
