using GridSoc.Diagnostics;
using GridSoc.Engine.Inputs;
using GridSoc.Engine.Text;

namespace GridSoc.Engine.Jobs.Cropland;

/// <summary>What a land-cover product's classes are to a job.</summary>
/// <param name="Upland">Cropland that is not flooded.</param>
/// <param name="Paddy">Flooded rice land.</param>
/// <param name="Grassland">Grass and shrubs, for a job that models them.</param>
/// <param name="Note">What a user must know of them.</param>
internal sealed record CoverClasses(double[] Upland, double[] Paddy, double[] Grassland, Diagnostic? Note = null)
{
    public static readonly Key UplandKey = new("upland", KeyForm.Number, "Classes of upland") { IsList = true };
    public static readonly Key PaddyKey = new("paddy", KeyForm.Number, "Classes of paddy") { IsList = true };
    public static readonly Key GrasslandKey = new("grassland", KeyForm.Number, "Classes of grassland")
    {
        IsList = true,
    };

    public static CoverClasses Of(Preset? preset) =>
        preset?.Name switch
        {
            "cnlucc" => new([12, 121, 122, 123, 124], [11, 111, 112, 113, 114], [22, 31, 32, 33]),
            "esa-cci" => new([10, 11, 12, 20], [], [120, 121, 122, 130], Messages.EsaCciHasNoPaddy()),
            "gsocseq" => new([2, 12], [13], [3, 5]),
            "worldcover" => new([40], [], [20, 30], Messages.WorldCoverHasNoPaddy()),
            "modis-igbp" => new([12], [], [6, 7, 10], Messages.ModisHasNoPaddy()),
            "globeland30" => new([10], [], [30, 40], Messages.GlobeLandHasNoPaddy()),
            "corine" => new(
                [12, 13, 15, 16, 17, 19, 20, 211, 212, 221, 222, 223, 241, 242],
                [14, 213],
                [18, 26, 27, 28, 231, 321, 322, 323],
                Messages.CorineClasses()
            ),
            _ => new([], [], []),
        };
}
