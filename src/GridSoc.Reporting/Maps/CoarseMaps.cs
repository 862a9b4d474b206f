using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Results;
using GridSoc.Geo.Rasters;

namespace GridSoc.Reporting.Maps;

/// <summary>A run's previews, with their place on the Earth and each pixel's share of land. Thread-safe.</summary>
internal sealed class CoarseMaps
{
    /// <summary>The opacity of a mere trace of land.</summary>
    public const float Faintest = 0.06f;

    private readonly ConcurrentDictionary<string, Lazy<float[]>> shares = [];
    private readonly JobSettings job;
    private readonly string[] present;

    public CoarseMaps(Result result)
    {
        Settings = result.Settings;
        Grid = result.Settings.Grid.ToGrid();
        Aggregates = result.Summary.Aggregates!;
        job = result.Settings.JobSettings;
        present = [.. job.Previews().Select(preview => preview.Name).Where(Aggregates.Has)];
        Zones = result.Manifest.Zones;
        TotalUnit = Quantity.MainOf(result.Schema.Quantities).Unit;
        PixelHa = MeasurePixels();
        FullShare = TypicalShare(Shares(OfAllLand));
    }

    public Settings Settings { get; }

    public Grid Grid { get; }
    public ReportAggregates Aggregates { get; }

    /// <summary>Described in the current language.</summary>
    public IEnumerable<MapSpec> Previews => Settings.Previews().Where(preview => present.Contains(preview.Name));

    /// <summary>The first preview that is not of one land class.</summary>
    public MapSpec OfAllLand => Previews.First(preview => !job.Type.Lands.Contains(preview.Land));

    /// <summary>That of the regions' totals.</summary>
    public string TotalUnit { get; }

    public Zone[] Zones { get; }

    /// <summary>The area of each pixel's part of the grid.</summary>
    public double[] PixelHa { get; }

    /// <summary>
    /// The share of land from which a pixel has its full colour. It suits the run, so that a country with little
    /// cropland is not pale all over.
    /// </summary>
    public double FullShare { get; }

    /// <summary>Height over width on the ground. Degrees of longitude are narrower than those of latitude.</summary>
    public double Aspect
    {
        get
        {
            double latitude = Grid.Point(0, Grid.Height / 2.0).Y * Grid.Crs.UnitSize;
            double narrowing = Grid.Crs.IsGeographic ? Math.Max(0.2, Math.Cos(latitude)) : 1;
            return Math.Clamp(Grid.Height * Grid.CellHeight / (Grid.Width * Grid.CellWidth * narrowing), 0.01, 100);
        }
    }

    /// <summary>explorer.js fades in the same way.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Opacity(float share) => float.MinNative(1, Faintest + (1 - Faintest) * share / (float)FullShare);

    /// <summary>The share of each pixel that a preview's value stands for.</summary>
    public float[] Shares(MapSpec preview) =>
        shares.GetOrAdd(ReportAggregates.WeightName(preview), _ => new(() => MeasureShares(preview))).Value;

    /// <summary>The first of a few round shares that a quarter of the land lies under.</summary>
    private static double TypicalShare(float[] shares)
    {
        double[] steps = [0.01, 0.02, 0.05, 0.1, 0.2, 0.5];
        double[] land = new double[steps.Length];
        foreach (float share in shares)
        {
            int step = steps.Length - 1;
            while (step > 0 && share <= steps[step - 1])
                step--;
            land[step] += share;
        }
        double quarter = land.Sum() / 4;
        return steps.Where((_, step) => land[..(step + 1)].Sum() >= quarter).First();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float[] MeasureShares(MapSpec preview)
    {
        float[] land = Aggregates.Hectares(preview.Name).ToArray();
        for (int i = 0; i < land.Length; i++)
            land[i] = land[i] > 0 ? (float)Math.Min(1, land[i] / PixelHa[i]) : 0;
        return land;
    }

    private double[] MeasurePixels()
    {
        int step = Aggregates.Step;
        (_, _, int width, int height) = Aggregates.Frame;
        Grid pixels = new(
            Grid.Crs,
            Grid.West,
            Grid.North,
            step * Grid.CellWidth,
            step * Grid.CellHeight,
            width,
            height
        );
        double[] hectares = new double[pixels.All.Cells];
        new CellAreas(pixels).Fill(pixels.All, hectares, width);
        // The last column and row may reach past the grid.
        for (int y = 0; y < height; y++)
            hectares[y * width + width - 1] *= (double)Grid.Width / step - (width - 1);
        for (int x = 0; x < width; x++)
            hectares[(height - 1) * width + x] *= (double)Grid.Height / step - (height - 1);
        return hectares;
    }
}
