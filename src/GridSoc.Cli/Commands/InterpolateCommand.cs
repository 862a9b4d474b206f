using System.CommandLine;
using GridSoc.Diagnostics;
using GridSoc.Engine.Output;
using GridSoc.Engine.Planning;
using GridSoc.Engine.Sites;
using GridSoc.Geo;
using GridSoc.Geo.Gdal;
using GridSoc.Geo.Rasters;
using GridSoc.Reporting.Tables;
using GridSoc.Science.Interpolation;
using static GridSoc.Cli.Commands.Syntax;

namespace GridSoc.Cli.Commands;

internal static class InterpolateCommand
{
    private static readonly Argument<string> Stations = Argument(
        "STATIONS.csv",
        Tr("Columns longitude and latitude (WGS 84), the values, and for --elevation, elevation_m.")
    );
    private static readonly Option<string> Column = Option<string>(
        "--column",
        "NAME",
        Tr("The column to map."),
        required: true
    );
    private static readonly Option<string> Output = Option<string>(
        "--out",
        "FILE.tif",
        Tr("The GeoTIFF to write."),
        required: true
    );
    private static readonly Option<string> Like = Option<string>("--like", "RASTER", Tr("Use this raster's grid."));
    private static readonly Option<string> GridCrs = Option<string>(
        "--crs",
        "CRS",
        Tr("Without --like: the grid's CRS. Default: EPSG:4326.")
    );
    private static readonly Option<double?> Resolution = Number<double>(
        "--resolution",
        "SIZE",
        Tr("Without --like: the cell size, in the CRS's unit."),
        new(1e-9, 1e7)
    );
    private static readonly Option<double[]> Extent = new("--bounds")
    {
        HelpName = "W S E N",
        Description = Tr("Without --like: the grid's edges."),
        Arity = new(4, 4),
        AllowMultipleArgumentsPerToken = true,
    };
    private static readonly Option<string> Weights = Option<string>(
            "--method",
            "nearest|idw|gaussian",
            Tr("Default: idw, inverse distance.")
        )
        .AcceptOnlyFromAmong("nearest", "idw", "gaussian");
    private static readonly Option<int?> Neighbours = Number<int>(
        "--neighbours",
        "N",
        Tr("Stations for each cell. Default: 12, or 30 for gaussian."),
        new(1, Interpolator.MostNeighbours)
    );
    private static readonly Option<double?> Power = Number<double>(
        "--power",
        "P",
        Tr("For idw. Default: 2."),
        new(0.1, 20)
    );
    private static readonly Option<double?> Alpha = Number<double>(
        "--alpha",
        "A",
        Tr("For gaussian. Default: 3."),
        new(0.1, 100)
    );
    private static readonly Option<string> Elevation = Option<string>(
        "--elevation",
        "RASTER",
        Tr("Correct for height, from this raster in metres.")
    );
    private static readonly Option<double?> Lapse = Number<double>(
        "--lapse-per-km",
        "RATE",
        Tr("A fixed change with height, such as -6.5. Default: the neighbours' own."),
        new(-1e4, 1e4)
    );

    public static Command Interpolate() =>
        TableCommand(
            "interpolate",
            Tr("Grid a column of a station table, and print its leave-one-out error."),
            "gridsoc interpolate stations.csv --column temperature_c --like clay.tif --method gaussian "
                + "--elevation dem.tif --out temperature.tif",
            [
                Stations,
                TableEncoding,
                TableCrs,
                Column,
                Output,
                Like,
                GridCrs,
                Resolution,
                Extent,
                Weights,
                Neighbours,
                Power,
                Alpha,
                Elevation,
                Lapse,
                Threads,
                Overwrite,
            ],
            (parsed, findings) =>
            {
                (string path, string? dem) = (parsed.GetRequiredValue(Stations), parsed.GetValue(Elevation));
                var output = new OutputFile(
                    parsed.GetRequiredValue(Output),
                    parsed.GetValue(Overwrite),
                    path,
                    dem,
                    parsed.GetValue(Like)
                );
                var stations = new StationGrid(
                    TableOf(parsed, path),
                    parsed.GetRequiredValue(Column),
                    parsed.GetValue(TableCrs),
                    MethodOf(parsed),
                    findings
                );
                using RasterFile? heights = dem is null ? null : RasterFile.Open(dem);
                stations.Write(
                    output,
                    GridOf(parsed),
                    heights,
                    new() { Threads = parsed.GetValue(Threads), Cancellation = Interruption.Watch() }
                );
                Terminal.Say(Messages.StationGridWritten(output.Path));
                return SiteSheets.OfLeaveOneOut(stations.LeaveOneOut);
            }
        );

    private static InterpolationMethod MethodOf(ParseResult parsed)
    {
        Weighting weighting = Engine.Names.Parse<Weighting>(parsed.GetValue(Weights) ?? "idw");
        bool gaussian = weighting == Weighting.Gaussian;
        if (parsed.GetValue(gaussian ? Power : Alpha) is not null)
            throw new InputException(Messages.ShapeOptionMismatch());
        if (
            parsed.GetValue(Elevation) is null
                ? parsed.GetValue(Lapse) is not null
                : weighting == Weighting.Nearest && parsed.GetValue(Lapse) is null
        )
            throw new InputException(Messages.LapseNeedsElevation());
        return new(
            weighting,
            parsed.GetValue(Neighbours) ?? (gaussian ? 30 : 12),
            gaussian ? parsed.GetValue(Alpha) ?? 3 : parsed.GetValue(Power) ?? 2,
            parsed.GetValue(Elevation) is not null,
            parsed.GetValue(Lapse) / 1000
        );
    }

    private static Grid GridOf(ParseResult parsed)
    {
        switch (parsed.GetValue(Like), parsed.GetValue(Resolution), parsed.GetValue(Extent))
        {
            case (string like, null, null or []):
                using (
                    RasterFile file = RasterFile.Open(
                        like,
                        crs: parsed.GetValue(GridCrs) is { } crs ? Crs.Parse(crs) : null
                    )
                )
                    return file.Grid.IsSkewed ? throw new InputException(Messages.GridIsRotated(like)) : file.Grid;
            case (null, double size, [double west, double south, double east, double north]):
                return GridChoice.Choose(
                    new(
                        null,
                        parsed.GetValue(GridCrs) ?? "EPSG:4326",
                        null,
                        (size, size),
                        new(west, south, east, north)
                    ),
                    [],
                    null
                );
            default:
                throw new InputException(Messages.GridNotGiven());
        }
    }
}
