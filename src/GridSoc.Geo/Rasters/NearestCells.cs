using System.Runtime.CompilerServices;

namespace GridSoc.Geo.Rasters;

/// <summary>Finds the nearest marked cell of a window, by the distance on the ground. One for each thread.</summary>
internal sealed class NearestCells
{
    /// <summary>The most cells that a search goes in any direction.</summary>
    public const int FarthestCells = 1024;

    private bool[] marked = [];

    public Window Area { get; private set; }

    /// <summary>Starts again, with no cell marked.</summary>
    public void MoveTo(Window area)
    {
        Area = area;
        if (marked.Length < area.Cells)
            marked = new bool[area.Cells];
        Array.Clear(marked);
    }

    public void Mark(int column, int row) => marked[(row - Area.Y) * Area.Width + column - Area.X] = true;

    /// <summary>Of cells that are equally near, the one in the nearest row counts, then the northern, then the western.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (int Column, int Row)? Find(int column, int row, CellSize size, double withinKm)
    {
        const double Same = 1e-6;
        (int, int)? nearest = null;
        double bestKm = withinKm * (1 + 2 * Same);
        for (int turn = 0; ; turn++)
        {
            int down = turn % 2 == 0 ? turn / 2 : -(turn + 1) / 2;
            double apartKm = Math.Abs(down) * size.HeightKm;
            if (apartKm >= bestKm || Math.Abs(down) > FarthestCells)
                return nearest;
            if (row + down < Area.Y || row + down >= Area.Bottom)
                continue;

            // The row's nearest cells lie on either side of the foot of the perpendicular.
            double foot = column - Area.X - down * size.Shear;
            double reach = Math.Min(Math.Sqrt(bestKm * bestKm - apartKm * apartKm) / size.WidthKm + 1, FarthestCells);
            int first = (int)Math.Clamp(foot - reach, 0, Area.Width);
            int middle = (int)Math.Clamp(foot + 1, first, Area.Width);
            int end = (int)Math.Clamp(foot + reach + 1, middle, Area.Width);
            ReadOnlySpan<bool> cells = marked.AsSpan((row + down - Area.Y) * Area.Width, Area.Width);
            int west = cells[first..middle].LastIndexOf(true);
            int east = cells[middle..end].IndexOf(true);
            foreach (int found in (ReadOnlySpan<int>)[west < 0 ? -1 : first + west, east < 0 ? -1 : middle + east])
            {
                double km = double.Hypot((found - foot) * size.WidthKm, apartKm);
                if (found < 0 || km >= bestKm * (1 - Same))
                    continue;
                bestKm = km;
                nearest = (Area.X + found, row + down);
            }
        }
    }
}

/// <summary>A cell's shape on the ground.</summary>
/// <param name="WidthKm">From one column to the next.</param>
/// <param name="HeightKm">From one row to the next, at right angles to the rows.</param>
/// <param name="Shear">By how many columns the next row is shifted.</param>
internal readonly record struct CellSize(double WidthKm, double HeightKm, double Shear)
{
    /// <summary>The most cells that lie within a distance, in any direction.</summary>
    public int CellsIn(double km) =>
        (int)Math.Min(km / Math.Min(WidthKm / (1 + Math.Abs(Shear)), HeightKm) + 2, NearestCells.FarthestCells);
}
