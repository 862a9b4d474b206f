using CsCheck;
using GridSoc.Geo.Alignment;
using GridSoc.Geo.Rasters;

namespace GridSoc.Tests.Geo;

/// <summary>A coarse series with sea, a gap in one step, and an impossible value, against the bilinear formula.</summary>
public class SeriesBlendTests
{
    private const int Width = 40,
        Height = 6,
        Steps = 3,
        Cells = 300;
    private static readonly ValueRule Rule = new(0, 100);

    [Fact]
    public void Any_choice_of_cells_is_blended_from_its_valid_neighbours() => ForAll(Gen.Int, 40, seed =>
        {
            var random = new Random(seed);
            float Value() =>
                random.Next(12) switch
                {
                    0 => float.NaN,
                    1 => -9999,
                    _ => 100 * random.NextSingle(),
                };
            float[][] source =
            [
                .. Enumerable
                    .Range(0, Steps)
                    .Select(_ => Enumerable.Range(0, Width * Height).Select(_ => Value()).ToArray()),
            ];

            // Cells run east or west, at any ratio, and some lie just on a source cell's edge.
            double stride = (random.Next(2) == 0 ? 1 : -1) * new[] { 0.1, 0.25, 0.7, 1.3 }[random.Next(4)];
            double ColumnOf(int cell) => (1000 * (Width - 1) + cell * stride) % (Width - 1);
            double RowOf(int cell) => cell * (Height - 1.0) / Cells;
            var series = new SeriesBlend(Cells);
            series.Begin(new(0, 0, Width, Height), Steps);
            for (int cell = 0; cell < Cells; cell++)
                series.SetPlace(cell, ColumnOf(cell), RowOf(cell));
            int[] chosen = [.. Enumerable.Range(0, Cells).Where(_ => random.Next(4) > 0)];
            series.Choose(chosen);

            MapStatistics[] impossible = [.. source.Select((cells, step) => series.Keep(step, cells, Rule))];
            for (int step = 0; step < Steps; step++)
            {
                Assert.Equal(
                    Enumerable.Range(0, Cells).Count(cell => Own(source[step], ColumnOf(cell), RowOf(cell)) < 0),
                    impossible[step].Count
                );
                float[] blended = new float[Cells + 8];
                series.Blend(step, blended);
                foreach ((int i, int cell) in chosen.Index())
                    Assert.Equal(Bilinear(source[step], ColumnOf(cell), RowOf(cell)), blended[i], 1e-4);
            }
        });

    private static float Own(float[] cells, double column, double row) =>
        cells[(int)(row + 0.5) * Width + (int)(column + 0.5)];

    private static double Bilinear(float[] cells, double column, double row)
    {
        if (!(Own(cells, column, row) >= 0))
            return double.NaN;
        var near =
            from y in Enumerable.Range(0, Height)
            from x in Enumerable.Range(0, Width)
            where Math.Abs(x - column) < 1 && Math.Abs(y - row) < 1 && cells[y * Width + x] >= 0
            select (Value: cells[y * Width + x], Weight: (1 - Math.Abs(x - column)) * (1 - Math.Abs(y - row)));
        return near.Sum(one => one.Weight * one.Value) / near.Sum(one => one.Weight);
    }
}
