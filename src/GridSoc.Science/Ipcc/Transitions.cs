namespace GridSoc.Science.Ipcc;

/// <summary>The course of a stock between dated maps: formulation B of equation 2.25, in the IPCC's 2019 Refinement, Vol. 4.</summary>
internal static class Transitions
{
    public const int Years = 20;

    /// <summary>The stock at the end of a year, as a weight for the equilibrium of each map's system.</summary>
    public static double[] Weights(IReadOnlyList<LandSystem> systems, int[] mapYears, int year)
    {
        double[] weights = new double[systems.Count];
        weights[0] = 1;
        for (int map = 1; map < systems.Count && mapYears[map - 1] < year; map++)
        {
            if (systems[map] == systems[map - 1])
                continue;
            // The next change ends this transition, and starts from the stock that it has reached.
            int last = map;
            while (last + 1 < systems.Count && systems[last + 1] == systems[map])
                last++;
            int until = last + 1 < systems.Count ? Math.Min(year, mapYears[last]) : year;
            double done = Math.Min(1, (double)(until - mapYears[map - 1]) / Length(mapYears, map));
            for (int earlier = 0; earlier < map; earlier++)
                weights[earlier] *= 1 - done;
            weights[map] = done;
        }
        return weights;
    }

    /// <summary>The map whose system holds in a year. A new system holds from the year after the map before it.</summary>
    public static int MapOf(int[] mapYears, int year)
    {
        int map = 0;
        while (map < mapYears.Length - 1 && mapYears[map] < year)
            map++;
        return map;
    }

    /// <summary>The category before the latest conversion, while land still counts as converted; otherwise null.</summary>
    public static LandCategory? ConvertedFrom(IReadOnlyList<LandSystem> systems, int[] mapYears, int year)
    {
        int map = MapOf(mapYears, year);
        while (map > 0 && systems[map].Category == systems[map - 1].Category)
            map--;
        return map > 0 && year - mapYears[map - 1] <= Length(mapYears, map) ? systems[map - 1].Category : null;
    }

    /// <summary>A gap of more than twenty years stretches the transition over all of it.</summary>
    private static int Length(int[] mapYears, int map) => Math.Max(Years, mapYears[map] - mapYears[map - 1]);
}
