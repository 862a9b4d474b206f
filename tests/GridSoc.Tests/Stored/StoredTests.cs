using GridSoc.Engine.RunFiles;
using GridSoc.Science;

namespace GridSoc.Tests.Stored;

/// <summary>Files as version 1 of each format wrote them, from synthetic inputs. Never write them again: add a folder for a new version.</summary>
public class StoredTests : TinyRun
{
    public StoredTests() => Do($"cp -r '{Repo.At("tests/GridSoc.Tests/Stored/version-1")}' stored");

    [Theory]
    [InlineData("gridsoc merge stored --overwrite")]
    [InlineData("gridsoc run stored/run.toml --out stored --overwrite")]
    public void Stored_shards_and_run_files_give_the_check_cell_over_a_stored_result(string command)
    {
        Do(command);
        Dictionary<string, string> total = Table("stored/regions.csv")[^1];
        Close(200_000, total.Number("area_ha"));
        Near(13.8210, total.Number("potential_t_ha"), 1e-4);
        Near(3.4632, total.Number("potential_t_ha_sd"), 1e-4);
        Near(10 * 0.61, Table("stored/scenarios.csv")[^1].Number("gain_t_ha"), 1e-6);
        Assert.All(Map("potential_cropland", "stored"), cell => Near(13.8210, cell, 1e-4));
    }

    // The expected value is the file's upland equation, worked in Python.
    [Fact]
    public void A_stored_model_opens_whole()
    {
        SaturationModel model = ModelFile.Read(At("stored/model.toml"));
        Near(56.579401, model.Saturation(LandType.Upland, 12.4, 750, 23.2, 6.6).Value, 1e-6);
        Assert.Null(ModelFile.LacksCovariance(model));
    }
}
