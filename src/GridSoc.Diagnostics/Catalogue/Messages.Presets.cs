using static GridSoc.Diagnostics.Diagnostic;

namespace GridSoc.Diagnostics;

// The presets for published data sets.
internal static partial class Messages
{
    public static Diagnostic EsaCciHasNoPaddy() =>
        Warning(
            $"ESA CCI does not tell paddy from other irrigated land (class 20), so all counts as upland; "
                + $"the mosaics (30, 40) are left out. Where rice is grown, add a `paddy` layer."
        );

    public static Diagnostic PresetOfOtherProperty(string name, string input, string preset) =>
        Error(
            $"the name '{name}' says that it holds another property than {input}, so the preset {preset} "
                + $"would misread it. Use it for its own input, or give `unit` in place of `preset`."
        );

    public static Diagnostic PresetOfOtherProduct(string name, string likely, string preset) =>
        Error(
            $"the name '{name}' says that it is of {likely}, whose classes differ from those of {preset}. "
                + $"Change `preset`, or list the classes in its place."
        );

    public static Diagnostic PresetOfOtherScaling(string name, string likely, string preset) =>
        Error(
            $"the name '{name}' says that it is of {likely}, which stores its numbers in another way than {preset}. Write preset = \"{likely}\", or give `unit` and `scale` in place of `preset`."
        );

    public static Diagnostic PresetScaleUnclear(string path, string preset) =>
        Error(
            $"{path} states no scale, and {preset} has been published in whole mm, in tenths, and for months also in hundredths. Look at a place that you know, and add scale = 0.1 or scale = 1, or for hundredths scale = 0.01."
        );

    public static Diagnostic WorldCoverHasNoPaddy() =>
        Warning(
            $"WorldCover has no class for paddy, so all its cropland (40) counts as upland. "
                + $"Add a `paddy` layer where rice is grown."
        );

    public static Diagnostic ModisHasNoPaddy() =>
        Warning(
            $"MODIS has no class for paddy, so all its cropland (12) counts as upland; the mosaic of fields "
                + $"and natural land (14) is left out. Add a `paddy` layer where rice is grown."
        );

    public static Diagnostic GlobeLandHasNoPaddy() =>
        Warning(
            $"GlobeLand30 has no class for paddy, so all its cultivated land (10) counts as upland. "
                + $"Add a `paddy` layer where rice is grown."
        );

    public static Diagnostic CorineClasses() =>
        Warning(
            $"CORINE's arable land, permanent crops and mixed fields (211–223, 241, 242) count as cropland, "
                + $"with 213 as paddy. Pastures and the mosaics 243 and 244 are left out. To count others, list the classes in `upland` and `paddy`."
        );

    public static Diagnostic Era5IsARate() =>
        Phrase($" For ERA5's monthly means, which are metres a day, write unit = \"m/day\".");

    public static Diagnostic PresetScaleGuessed(string path) =>
        Warning(
            $"{path} states no scale. Its values are too high for whole mm, so they were taken as tenths. "
                + $"Add scale = 0.1 or scale = 1 to settle it."
        );
}
