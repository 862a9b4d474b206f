using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using GridSoc.Engine.Running;
using GridSoc.Engine.Shards;
using GridSoc.Engine.Sites;
using GridSoc.Geo;
using GridSoc.Reporting;
using GridSoc.Science;
using GridSoc.Science.Saturation;

namespace GridSoc.Tests.Reading;

/// <summary>Seeded damage to the formats that GridSoc parses itself. Only an <see cref="InputException"/> may come of it.</summary>
public class MutationTests : TinyRun
{
    private static readonly string[] Tokens =
    [
        "1e308",
        "-1e308",
        "1e-320",
        "nan",
        "inf",
        "-1",
        "0",
        "99999999999",
        "\"\"",
        "[]",
        "{}",
        "true",
        "null",
        "\"x\"",
        "[[1]]",
        "\"*\"",
        "1979-05-27",
    ];

    public MutationTests()
    {
        WestAndEast();
        Write("water.csv", "name,mm\nWest,100\nEast,200\n");
        Write("units.csv", "id,TOPDEP,BOTDEP,clay,share\n10,0,20,22,60\n10,20,40,26,60\n10,0,40,30,40\n");
        Inputs["irrigation"] = "table = 'water.csv', column = 'mm', unit = 'mm', error = '10%'";
        Inputs["clay"] =
            "path = 'soc.tif', unit = '%', lookup = { table = 'units.csv', key = 'id', column = 'clay', weight = 'share' }";
        Inputs["soc"] +=
            ", depth_cm = 20, scale = 1.1, nodata = [0], error = 2, correlation = { range_km = 2, nugget = 0.1 }";
        Output += "\nmaps = ['potential_cropland']";
        More += "[[scenario]]\nname = 'more'\nmodel = 'first-order'\nyears = 20\ninput = 4\nk1 = 0.2\nk2 = 0.01\n";
        Write("run.toml", RunText);
    }

    [Theory]
    [InlineData("run.toml", 500)]
    [InlineData("water.csv", 150)]
    [InlineData("units.csv", 200)]
    public void A_run_file_or_its_tables(string name, int count) =>
        Mutate(name, count, () => Runner.Check(At("run.toml"), new() { Threads = 1, Jobs = JobTypes.All }));

    [Fact]
    public void A_model_file()
    {
        File.Copy(Repo.At("tests/GridSoc.Tests/Stored/version-1/model.toml"), At("model.toml"));
        More += "[model]\nfile = 'model.toml'\n[uncertainty]\nparameter_error = true\nmodel_error = true";
        Write("run.toml", RunText);
        Mutate("model.toml", 400, () => Runner.Check(At("run.toml"), new() { Threads = 1, Jobs = JobTypes.All }));
    }

    [Fact]
    public void A_table_of_sites()
    {
        Write(
            "sites.csv",
            "site,land,temperature_c,water_mm,clay_pct,ph,soc_g_kg,depth_cm\n,,°C,mm,%,,g/kg,cm\n\"a, b\",upland,12.4,750,23,6.6,10,20\nc,paddy,17,1200,30,5.5,15,30\n"
        );
        var options = new SiteOptions(new(SaturationModel.Qin2013, 30), 0.05);
        Mutate("sites.csv", 500, () => _ = new SiteEvaluation(new(At("sites.csv")), options, new()));
    }

    [Fact]
    public void Rothamsteds_file()
    {
        IEnumerable<string> months = Enumerable.Range(1, 12).Select(month => $"1 {month} 100 9 60 40 0.2 0 1 1.44\n");
        Write(
            "site.dat",
            "opt_RMmoist opt_SMDbare\n1 1\nclay depth iom nsteps\n24 25 2.5 12\nyear month modern Tmp Rain Evap C_inp FYM PC DPM_RPM\n"
                + string.Concat(months)
        );
        Mutate("site.dat", 500, () => RothCSiteFile.Read(new(At("site.dat")), new()));
    }

    [Theory]
    [InlineData("shard.json", 400)]
    [InlineData("sums.bin", 100)]
    [InlineData("maps/potential_cropland.blocks", 60)]
    public void A_damaged_shard_never_merges(string name, int count)
    {
        ShardRunner.Run(At("run.toml"), new(1, 1), new() { OutputFolder = At("out"), Jobs = JobTypes.All });
        string path = $"out/shards/1-of-1/{name}";
        // White space between the members of JSON means nothing.
        string Content() =>
            name == "shard.json"
                ? JsonNode.Parse(File.ReadAllText(At(path))).ToJsonString()
                : Convert.ToHexString(File.ReadAllBytes(At(path)));
        string sound = Content();
        Mutate(path, count, () =>
        {
            GridSocRun.Merge(At("out"), new() { Overwrite = true, Threads = 1 });
            Assert.Equal(sound, Content());
        });
    }

    /// <summary>Earlier formats have no checksum of the record, so damage to it need not show.</summary>
    [Theory]
    [InlineData("shard.json", 60)]
    [InlineData("sums.bin", 20)]
    public void A_shard_of_an_earlier_format(string name, int count)
    {
        Do($"cp -r '{Repo.At("tests/GridSoc.Tests/Stored/version-3")}' old");
        Mutate($"old/shards/1-of-2/{name}", count, () =>
            GridSocRun.Merge(At("old"), new() { Overwrite = true, Threads = 1 })
        );
    }

    private static byte[] Mutated(byte[] sound, Random random)
    {
        List<byte> bytes = [.. sound];
        int at = random.Next(bytes.Count),
            length = Math.Min(random.Next(1, 12), bytes.Count - at);
        MatchCollection values = Regex.Matches(
            Encoding.Latin1.GetString(sound),
            @"-?[0-9][0-9.e-]*|'[^'\n]*'|""[^""\n]*""(?!:)|true|false"
        );
        switch (random.Next(8))
        {
            case 0:
                bytes.RemoveRange(at, length);
                break;
            case 1:
                bytes.InsertRange(at, sound[at..(at + length)]);
                break;
            case 2:
                bytes.RemoveRange(at, bytes.Count - at);
                break;
            case > 4 when values.Count > 0:
                Match value = values[random.Next(values.Count)];
                bytes.RemoveRange(value.Index, value.Length);
                bytes.InsertRange(value.Index, Encoding.ASCII.GetBytes(Tokens[random.Next(Tokens.Length)]));
                break;
            default:
                bytes[at] ^= (byte)(1 << random.Next(8));
                break;
        }
        return [.. bytes];
    }

    private void Mutate(string name, int count, Action use)
    {
        use();
        byte[] sound = File.ReadAllBytes(At(name));
        var random = new Random(20261224);
        int refused = 0;
        List<string> faults = [];
        for (int i = 0; i < count; i++)
        {
            byte[] damaged = Mutated(sound, random);
            File.WriteAllBytes(At(name), damaged);
            Exception thrown = Record.Exception(use);
            if (thrown is InputException)
                refused++;
            int first = Math.Max(0, sound.AsSpan().CommonPrefixLength(damaged) - 30);
            if (thrown is not (null or InputException))
                faults.Add(
                    $"{Encoding.Latin1.GetString(damaged, first, Math.Min(60, damaged.Length - first))}: {string.Join('\n', $"{thrown}".Split('\n').Where(line => !line.Contains("at System")).Take(3))}"
                );
        }
        Assert.True(faults.Count == 0, string.Join("\n\n", faults.Take(12)));
        Assert.True(refused > 0);
    }

    [Theory]
    [InlineData(1e308)]
    [InlineData(1e-320)]
    public void A_covariance_at_the_end_of_a_doubles_range_is_not_valid(double variance) =>
        Assert.False(
            Covariance.IsValid([
                [variance, 0],
                [0, 1],
            ])
        );
}
