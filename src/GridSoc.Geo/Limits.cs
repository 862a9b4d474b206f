namespace GridSoc.Geo;

/// <summary>Sizes past which input is refused. Each is far above real use, and is stated in docs/run-file.md.</summary>
internal static class Limits
{
    public const long Cells = 200_000_000_000;
    public const int CellsOnASide = 2_000_000;
    public const int Regions = 200_000;
    public const int Vertices = 50_000_000;
    public const int RunFileBytes = 1 << 20;
    public const int TableBytes = 64 << 20;
    public const int BandsInALayer = 1_000_000;
    public const int FilesInALayer = 50_000;
    public const int Scenarios = 50;
    public const int Years = 1_000;
    public const int Threads = 1_024;
    public const int Shards = 10_000;
    public const int Draws = 10_000_000;
    public const int DrawsOnAGrid = 10_000;
    public const int DrawsTimesRegions = 4_000_000;
    public const int Strata = 20_000;
    public const int Cases = 1_000;
    public const int VariogramPoints = 20_000;
}
