<?xml version="1.0" encoding="UTF-8"?>
<!-- What the site publishes: files of this project, and the folder of Fiji that they go to. -->
<site>
  <files from="target" named="Lacuna_.jar" to="plugins">
    <description>
      Lacuna fills missing and damaged pixels: scratches, dust, hot pixels, dead lines and lost
      slices. See Plugins &gt; Lacuna Inpainting.
    </description>
    <!-- Fiji ships these. Publishing our own copies would override its versions. -->
    <dependency filename="jars/ij.jar"/>
    <dependency filename="jars/imglib2.jar"/>
    <dependency filename="jars/scijava-common.jar"/>
  </files>
  <files from="macros" named="*.ijm" to="macros/Lacuna">
    <description>An example macro for Lacuna.</description>
    <dependency filename="plugins/Lacuna_.jar"/>
  </files>
</site>
