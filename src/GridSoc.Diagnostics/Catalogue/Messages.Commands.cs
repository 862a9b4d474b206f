using static GridSoc.Diagnostics.Diagnostic;

namespace GridSoc.Diagnostics;

internal static partial class Messages
{
    public static Diagnostic CommandLine(string message, string command) =>
        Error($"{message} See `gridsoc {command}--help`.");

    public static Diagnostic Stopped() => Error($"Stopped. Nothing was written, and any earlier result is as it was.");

    public static Diagnostic LibraryMissing(string message) => Error($"{message}");

    public static Diagnostic InputOutputFailed(string message) => Error($"{message} Any earlier result is as it was.");

    public static Diagnostic OutOfMemory() =>
        Error($"The machine ran out of memory. Try fewer --threads, maps or scenarios.");

    public static Diagnostic Unexpected(string message, string name) =>
        Error(
            $"{message} ({name}). This may be a fault in GridSoc: run again with --verbose, and report what it prints."
        );

    public static Diagnostic ThreadsImpossible(int? threads, int limit) =>
        Error($"--threads {threads} is not possible. Give a number from 1 to {limit}.");

    public static Diagnostic ShardFinished(string shard, long count, string folder) =>
        Phrase($"Shard {shard} is finished, with {count:N0} cropland cells. When all are, run: gridsoc merge {folder}");

    public static Diagnostic ShardSkipped(string shard, string folder) =>
        Phrase($"Shard {shard} was finished already, and is skipped. When all are, run: gridsoc merge {folder}");

    public static Diagnostic ReadyToRun(int count) => Phrase($"Ready to run, with {count} warning(s).");

    public static Diagnostic DoneWithReport(string path) => Phrase($"Done. Open {path}");

    public static Diagnostic Done(string folder) => Phrase($"Done. The result is in {folder}");

    public static Diagnostic StationGridWritten(string path) =>
        Phrase($"Wrote {path}. The table gives the error at each station when it is left out.");

    public static Diagnostic ShapeOptionMismatch() =>
        Error($"--power is for --method idw, and --alpha for gaussian. Drop the one that does not apply.");

    public static Diagnostic LapseNeedsElevation() =>
        Error(
            $"--lapse-per-km needs --elevation; and with --method nearest, --elevation needs --lapse-per-km. Give both."
        );

    public static Diagnostic GridIsRotated(string like) =>
        Error($"{like} is rotated. Give --resolution and --bounds instead.");

    public static Diagnostic GridNotGiven() =>
        Error($"The grid is not given. Give --like RASTER, or else --resolution and --bounds.");

    public static Diagnostic InputErrorForm(string text) =>
        Error($"--input-error {text} is not a percentage. Write it as 5%.");

    public static Diagnostic EquivalentMassForm(string given) =>
        Error($"--equivalent-mass {given} is not possible. Give t/ha of soil (30 cm weigh about 4000), or lightest.");

    public static Diagnostic HoldOutAndFolds() =>
        Error($"--hold-out and --folds are two ways to test the fit. Give one.");

    public static Diagnostic HoldOutForm(string text) =>
        Error($"--hold-out {text} is not possible. Give COLUMN=VALUE, or a share from 0.01 to 0.9.");

    public static Diagnostic FileWritten(string path) => Phrase($"Wrote {path}");

    public static Diagnostic OptionOutOfRange(string name, string value, double min, double max) =>
        Error($"{name} {value} is not possible. Give a number from {min:G9} to {max:G9}.");

    public static Diagnostic FigureIsPng(string path) =>
        Error($"--figure {path}: the figure is a PNG or an SVG. End its name with .png or .svg.");

    public static Diagnostic SampleWritten(string path) =>
        Phrase($"Wrote the synthetic sample. Next: gridsoc run {path}");

    public static Diagnostic DraftWritten(string path) =>
        Phrase($"Wrote {path}. Check each GUESS in it, settle each CHOOSE and TODO, and then: gridsoc check {path}");

    public static Diagnostic NoFontForNames(string names) =>
        Warning(
            $"No installed font has the letters of all the names, so figures number some (on Debian, install "
                + $"fonts-wqy-microhei): {names}."
        );

    public static Diagnostic PlaceOutsideGrid(double longitude, double latitude, string path, string bounds) =>
        Error(
            $"Longitude {longitude}, latitude {latitude} lies outside the grid of {path}, which spans {bounds}. "
                + $"Give the longitude first, and both in degrees."
        );

    public static Diagnostic PlaceForm(string given) =>
        Error(
            $"--at {given} is not a place. Give the longitude and then the latitude, in degrees, as in --at 113.6 34.7."
        );

    public static Diagnostic DoctorSatisfied() => Phrase($"GridSoc works on this computer.");

    public static Diagnostic DoctorFoundFaults(int count) =>
        Error($"{count} check(s) failed, as shown above. Do not rely on results from this computer until they pass.");

    public static Diagnostic NoChineseFont() =>
        Warning(
            $"No installed font has Chinese letters, so the figures are in English. Install one (on Debian, "
                + $"fonts-wqy-microhei), or set GRIDSOC_FONTS to a folder that holds one."
        );

    public static Diagnostic NoFont() =>
        Warning(
            $"No font was found, so the figures may have no text. Install one (on Debian, fonts-dejavu-core), or set "
                + $"GRIDSOC_FONTS to a folder that holds one."
        );

    public static Diagnostic PasteVariogram(double bias) =>
        Phrase(
            $"Add both keys to the input in the run file. The error is in the unit of `observed`, which must "
                + $"be the input's `unit`. It includes a mean residual of {bias:G3}, as `shared`."
        );

    public static Diagnostic SiteError(int count, double rmse) =>
        Phrase($"Against {count} observation(s), the RMSE is {rmse:F2} t C/ha.");

    public static Diagnostic SiteNeedsSoil(string path) =>
        Error($"{path} does not describe the soil. Add --clay, --depth-cm, and --iom or --soc.");

    public static Diagnostic SiteIsFrozen(string path) =>
        Error(
            $"{path}: every month of the equilibrium year is below −5 °C, so nothing decays and there is no "
                + $"steady state."
        );

    public static Diagnostic StockCannotBeHeld(string path, double stock) =>
        Error(
            $"{path}: no plant input holds {stock} t C/ha. The equilibrium year needs some plant input to "
                + $"scale, and the stock must exceed the inert carbon and what the manure holds."
        );

    public static Diagnostic InputSolved(double input, double stock) =>
        Phrase($"A plant input of {input:F4} t C/ha a year holds {stock} t C/ha. Later years keep their own inputs.");
}
