using static GridSoc.Diagnostics.Diagnostic;

namespace GridSoc.Diagnostics;

internal static partial class Messages
{
    public static Diagnostic HeaderBroken() => Phrase($"its header is not whole");

    public static Diagnostic AxisNotInOrder(string axis, string path) =>
        Error(
            $"the coordinates '{axis}' of {path} do not rise or fall throughout, or have gaps. Sort or mend that axis."
        );

    public static Diagnostic AxisHasOneCell(string path) =>
        Error(
            $"{path} has one cell and no bounds, so its size is not known. "
                + $"Export a larger area, or give the number as a `value`."
        );

    public static Diagnostic CurvilinearGrid(string path) =>
        Error(
            $"{path} places its cells by two-dimensional latitudes and longitudes, which GridSoc cannot use. "
                + $"Regrid it first, with `cdo remapbil` or `gdalwarp -geoloc`, or give its `crs` if its axes are "
                + $"in one."
        );

    public static Diagnostic BandCountUnusable(string path, double count, int limit) =>
        Error($"{path} has {count:N0} bands. A layer needs from 1 to {limit:N0}.");

    public static Diagnostic TimeAxisUnread(string path, string units) =>
        Warning(
            $"the time axis of {path} is in '{units}', which was not understood, so its bands have no dates. Write its origin as in \"days since 2000-07-01\", with one of CF's calendars."
        );

    public static Diagnostic TimeRemarkUnread(string path, string units, string remark) =>
        Warning(
            $"the time axis of {path} is in '{units}', of which '{remark}' was not used. Check the period that `gridsoc check` shows."
        );
}
