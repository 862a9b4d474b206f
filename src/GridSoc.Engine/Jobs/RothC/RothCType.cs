using GridSoc.Engine.Contract;
using GridSoc.Engine.Shards;
using GridSoc.Engine.Text;

namespace GridSoc.Engine.Jobs.RothC;

/// <summary>What the RothC job reads and gives.</summary>
internal sealed record RothCType : JobType, IEarlierShards
{
    [System.Diagnostics.CodeAnalysis.SetsRequiredMembers]
    public RothCType()
        : base("rothc", [RothCSettings.Scripts, "rothc"], file => new RothCJob(file), RothCSettings.Restore)
    {
        Inputs = RothCInputs.Declared;
        Title = "RothC for GSOCseq";
        InputError = 0;
        Lands = [.. Enum.GetValues<RothCLand>()[..^1].Select(Names.Of)];
        ChooseInputs = RothCInputs.ChosenBy;
        LandInputs = [RothCLandCover.Declared];
        ReadLand = RothCLandCover.Read;
        Quantities = RothCQuantities.Declared;
        Keys = [ProtocolKeys.Table, ManagedScenario.Table];
        OwnKinds = [.. ManagedScenario.Kinds.Select(change => change.Kind)];
        DraftKeys = Draft;
    }

    /// <summary>Those versions called all the land upland.</summary>
    public ShardRecord Upgrade(ShardRecord record) =>
        record with
        {
            Manifest = record.Manifest with { Settings = record.Manifest.Settings with { Lands = LandsAndAll } },
        };

    /// <summary><paramref name="years"/> are those that every dated series has whole.</summary>
    private static IEnumerable<string> Draft(IReadOnlySet<int> years)
    {
        int last = Enumerable.Range(2001, 20).TakeWhile(years.Contains).LastOrDefault(2020);
        int first = Enumerable.Range(1981, 20).Reverse().TakeWhile(years.Contains).LastOrDefault(1981);
        yield return "[model]";
        yield return "name = \"gsocseq\"   # as FAO's scripts compute it; \"rothc\" is the official model";
        yield return "";
        yield return "[rothc]";
        yield return Tr("# CHOOSE: the country's ISO code, which starts the maps' names.");
        yield return $"country = {Toml.Quote(Section.OpenChoice)}";
        if (first > 1981)
            yield return Tr($"# GUESS: the protocol's spin-up starts in 1981, but the files in {first}.");
        yield return $"spin_up = [{first}, 2000]";
        if (last < 2020)
            yield return Tr($"# GUESS: the protocol's warm-up ends in 2020, but the files in {last}.");
        yield return $"warm_up = [2001, {last}]";
    }
}
