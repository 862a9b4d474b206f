using GridSoc.Engine.Inputs;
using GridSoc.Engine.Planning;
using GridSoc.Geo.Rasters;

namespace GridSoc.Engine.Tiles;

/// <summary>Reads one time step of a layer on the wanted cells of a tile. A layer's steps are read in their order.</summary>
internal delegate void StepReader(int layer, int step, Window tile, CellMask wanted, float[] values);

/// <summary>
/// Fills the gaps of the layers that ask for it: from the fallback, and then from the nearest cell. That cell may lie in
/// another tile, outside the regions or beyond the grid, so a value depends on none of them. One for each thread.
/// </summary>
internal sealed class GapFiller(Plan plan, StepReader read)
{
    private readonly int side = plan.Side;
    private readonly NearestCells nearest = new();
    private readonly CellMask wanted = new(plan.Side);
    private readonly float[] stepValues = new float[plan.Side * plan.Side];
    private readonly bool[] hasGap = new bool[plan.Side * plan.Side];

    /// <summary>1 where any layer's gap was filled.</summary>
    public float[] Filled { get; } = new float[plan.Side * plan.Side];

    /// <summary><paramref name="values"/> is by layer, then by time step.</summary>
    public void Fill(Window tile, CellMask land, float[][]?[] values)
    {
        Array.Clear(Filled);
        foreach ((int index, Layer layer) in plan.Layers.Index())
        {
            if (layer.Spec is { Fallback: null, FillKm: null } || values[index] is not { } steps)
                continue;
            List<int> gaps = [.. CellsOf(land).Where(cell => LacksAny(steps, cell))];
            if (layer.Spec.Fallback is { } second)
                TakeFallback(second, values[plan.IndexOf(second)], steps, gaps);
            if (layer.Spec.FillKm is { } km && gaps.Count > 0)
                TakeNearest(layer.Spec, km, tile, steps, gaps);
        }
    }

    private static bool LacksAny(float[][] steps, int cell) => Array.Exists(steps, step => float.IsNaN(step[cell]));

    private IEnumerable<int> CellsOf(CellMask mask)
    {
        for (int cell = mask.Next(0, Filled.Length); cell < Filled.Length; cell = mask.Next(cell + 1, Filled.Length))
            yield return cell;
    }

    /// <summary>A series is taken whole, so that no cell mixes the months of two sources. The filled cells leave the gaps.</summary>
    private void TakeFallback(LayerSpec second, float[][]? given, float[][] steps, List<int> gaps)
    {
        bool IsGiven(int cell) => given is null || !LacksAny(given, cell);
        foreach (int cell in gaps.Where(IsGiven))
        {
            for (int step = 0; step < steps.Length; step++)
                steps[step][cell] = given?[Math.Min(step, given.Length - 1)][cell] ?? (float)second.ValueAt(step);
            Filled[cell] = 1;
        }
        gaps.RemoveAll(IsGiven);
    }

    private void TakeNearest(LayerSpec spec, double km, Window tile, float[][] steps, List<int> gaps)
    {
        (int Column, int Row)[] places = [.. gaps.Select(cell => (tile.X + cell % side, tile.Y + cell / side))];
        CellSize[] sizes = CellPlaces.SizesOf(plan.Grid, places);
        nearest.MoveTo(Around(places, sizes.Max(size => size.CellsIn(km))));
        int[] rasters =
        [
            .. ((LayerSpec?[])[spec.Fallback, spec]).Where(source => source?.Paths.Length > 0).Select(plan.IndexOf),
        ];
        foreach (Window other in TilesOf(nearest.Area))
        {
            Want(other, nearest.Area);
            foreach (int cell in rasters.SelectMany(layer => WholeCells(layer, other)))
                nearest.Mark(other.X + cell % side, other.Y + cell / side);
        }

        IEnumerable<IGrouping<Window, (int Gap, int Donor)>> donors =
            from i in Enumerable.Range(0, gaps.Count)
            let found = nearest.Find(places[i].Column, places[i].Row, sizes[i], km)
            where found is not null
            let other = TileAt(found.Value.Column, found.Value.Row)
            group (gaps[i], (found.Value.Row - other.Y) * side + found.Value.Column - other.X) by other;
        foreach (IGrouping<Window, (int Gap, int Donor)> pairs in donors)
        {
            wanted.Clear();
            foreach ((int gap, int donor) in pairs)
            {
                wanted.Set(donor);
                Filled[gap] = 1;
            }
            // The layer itself comes last, and so has the last word.
            foreach (int layer in rasters)
                Copy(layer, pairs.Key, [.. pairs], steps);
        }
    }

    private void Copy(int layer, Window other, (int Gap, int Donor)[] pairs, float[][] steps)
    {
        HashSet<int> whole = [.. WholeCells(layer, other)];
        pairs = Array.FindAll(pairs, pair => whole.Contains(pair.Donor));
        for (int step = 0; step < steps.Length && pairs.Length > 0; step++)
        {
            if (step < plan.Layers[layer].Steps.Length)
                read(layer, step, other, wanted, stepValues);
            foreach ((int gap, int donor) in pairs)
                steps[step][gap] = stepValues[donor];
        }
    }

    /// <summary>The wanted cells of a tile in which a layer has every step.</summary>
    private int[] WholeCells(int layer, Window other)
    {
        Array.Clear(hasGap);
        for (int step = 0; step < plan.Layers[layer].Steps.Length; step++)
        {
            read(layer, step, other, wanted, stepValues);
            for (int cell = 0; cell < hasGap.Length; cell++)
                hasGap[cell] |= float.IsNaN(stepValues[cell]);
        }
        return [.. CellsOf(wanted).Where(cell => !hasGap[cell])];
    }

    private void Want(Window other, Window area)
    {
        Window part = other.Intersect(area);
        wanted.Clear();
        for (int row = part.Y; row < part.Bottom; row++)
        for (int column = part.X; column < part.Right; column++)
            wanted.Set((row - other.Y) * side + column - other.X);
    }

    private static Window Around((int Column, int Row)[] places, int margin)
    {
        int left = places.Min(place => place.Column) - margin;
        int top = places.Min(place => place.Row) - margin;
        return new(
            left,
            top,
            places.Max(place => place.Column) + margin + 1 - left,
            places.Max(place => place.Row) + margin + 1 - top
        );
    }

    /// <summary>The lattice of tiles goes on beyond the grid.</summary>
    private Window TileAt(int column, int row) => new(column & -side, row & -side, side, side);

    private IEnumerable<Window> TilesOf(Window area)
    {
        for (int row = area.Y & -side; row < area.Bottom; row += side)
        for (int column = area.X & -side; column < area.Right; column += side)
            yield return TileAt(column, row);
    }
}
