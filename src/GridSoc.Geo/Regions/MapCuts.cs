using GridSoc.Geo.Gdal;
using GridSoc.Geo.Rasters;

namespace GridSoc.Geo.Regions;

/// <summary>
/// Moves polygons onto a map that is cut along meridians: at its edge, and between the lobes of an interrupted
/// projection. A polygon that lies across a cut is first split there.
/// </summary>
internal static class MapCuts
{
    /// <summary>
    /// An edge of at most 2 km that becomes this long has jumped a cut. The narrowest tip of a cut is passed over, and
    /// loses no area to speak of.
    /// </summary>
    private const double JumpM = 50_000;

    /// <summary>How far the pieces keep from the cut, as a share of a full turn: 4 cm.</summary>
    private const double Gap = 1e-9;

    private const int MostCuts = 12;

    /// <summary>The polygon's pieces in the CRS <paramref name="to"/>; null if part of it has no place there.</summary>
    public static List<Ring[]>? Transform(Ring[] polygon, Crs from, Crs to)
    {
        if (Shape.Move(polygon, from, to) is not { } moved)
            return null;
        if (to.IsGeographic || FirstJump(moved[0], to) < 0)
            return [moved];
        return Shape.Move(polygon, from, to.Geographic) is { } onGlobe ? Split(onGlobe, to, MostCuts) : null;
    }

    private static List<Ring[]>? Split(Ring[] onGlobe, Crs to, int cutsLeft)
    {
        Crs globe = to.Geographic;
        if (Shape.Move(onGlobe, globe, to) is not { } moved)
            return null;
        int jump = FirstJump(moved[0], to);
        if (jump < 0 || cutsLeft == 0)
            return [moved];

        // Far from its centre a projection can stretch an edge this much with no cut.
        if (FindCut(Shape.Densify(onGlobe, globe)[0], jump, to) is not { } cut)
            return [moved];
        double gap = Gap * globe.Period;
        Bounds west = new(cut - 2 * globe.Period, -globe.Period, cut - gap, globe.Period);
        List<Ring[]> pieces = [];
        foreach (
            Ring[] piece in ShapeRepair
                .Clip(onGlobe, west)
                .Concat(ShapeRepair.Clip(onGlobe, west with { West = cut + gap, East = cut + 2 * globe.Period }))
        )
        {
            if (Split(piece, to, cutsLeft - 1) is not { } parts)
                return null;
            pieces.AddRange(parts);
        }
        return pieces;
    }

    /// <summary>The index of the point before the ring's longest jump; −1 if it has none.</summary>
    private static int FirstJump(Ring ring, Crs crs)
    {
        int longestAt = -1;
        double longest = JumpM / crs.UnitM;
        for (int i = 0; i < ring.X.Length - 1; i++)
        {
            double length = Math.Abs(ring.X[i + 1] - ring.X[i]);
            if (length <= longest)
                continue;
            longest = length;
            longestAt = i;
        }
        return longestAt;
    }

    /// <summary>The longitude at which an edge jumps, by halving it; null if it does not.</summary>
    private static double? FindCut(Ring onGlobe, int edge, Crs to)
    {
        double Longitude(double along) => double.Lerp(onGlobe.X[edge], onGlobe.X[edge + 1], along);
        double Easting(double along)
        {
            Span<double> x = [Longitude(along)],
                y = [double.Lerp(onGlobe.Y[edge], onGlobe.Y[edge + 1], along)];
            to.Geographic.To(to).Apply(x, y);
            return x[0];
        }
        double start = 0,
            end = 1;
        for (int i = 0; i < 40; i++)
        {
            double middle = (start + end) / 2;
            if (Math.Abs(Easting(middle) - Easting(start)) > Math.Abs(Easting(end) - Easting(middle)))
                end = middle;
            else
                start = middle;
        }
        return Math.Abs(Easting(end) - Easting(start)) * to.UnitM > JumpM / 2 ? Longitude(start) : null;
    }
}
