using System.Text.Json;
using GridSoc.Diagnostics;
using GridSoc.Engine.Inputs;
using GridSoc.Engine.Text;
using GridSoc.Science;

namespace GridSoc.Engine.Contract;

/// <summary>What a method on a grid reads and gives, as data.</summary>
/// <param name="Name">How stored results name it.</param>
/// <param name="Models">The values of <c>[model] name</c> that choose it.</param>
/// <param name="Read">Sets it up from a run file, whose inputs have been read.</param>
/// <param name="Restore">Reads what <see cref="JobSettings.ToJson"/> wrote into a shard.</param>
internal record JobType(string Name, string[] Models, Func<RunFile, Job> Read, Func<JsonElement, JobSettings> Restore)
{
    /// <summary>What it takes under <c>[inputs]</c>, beside its land.</summary>
    public required InputDeclaration[] Inputs { get; init; }

    /// <summary>Gives <see cref="Inputs"/> as the method that a run file chooses takes them.</summary>
    public Func<Section, IEnumerable<InputDeclaration>>? ChooseInputs { get; init; }

    /// <summary>In English, for a list of jobs.</summary>
    public string Title { get; init; } = Name;

    /// <summary>Whether its kernel fills <see cref="ZoneSums.Kinds"/>.</summary>
    public bool SumsByKind { get; init; }

    /// <summary>
    /// For a job without <see cref="LandInputs"/>, which takes every cell whole: the classes into which it sorts that land itself.
    /// Its quantities must read their totals by these.
    /// </summary>
    public string[]? OwnLands { get; init; }

    /// <summary>Its land classes. A cell may hold a share of each.</summary>
    public required string[] Lands { get; init; }

    /// <summary>The name of all the classes together.</summary>
    public string AllLand { get; init; } = "all";

    /// <summary>The inputs that say where its land is. By default, each class is a layer of shares under its own name.</summary>
    public InputDeclaration[] LandInputs
    {
        get => field ?? [.. Lands.Select(land => new InputDeclaration(LayerRole.Share, LayerKinds.Share(land, land)))];
        init;
    }

    /// <summary>Reads <see cref="LandInputs"/>, if they are not the default ones. Each layer names its <see cref="LayerSpec.Land"/>.</summary>
    public Func<Section, IEnumerable<LayerSpec>>? ReadLand { get; init; }

    public required Quantity[] Quantities { get; init; }

    /// <summary>Its own tables of the run file, and its keys in the common ones.</summary>
    public Key[] Keys { get; init; } = [];

    /// <summary>What it reads under its own keys, such as a scenario's changes. Such a layer's name ends in its kind's key.</summary>
    public LayerKind[] OwnKinds { get; init; } = [];

    /// <summary>Those of its tables that <c>compare</c> leaves out.</summary>
    public string[] NotCompared { get; init; } = [];

    /// <summary>The relative error of an input, unless the run file states one.</summary>
    public double InputError { get; init; } = Uncertainty.DefaultInputError;

    /// <summary>The lines that <c>init</c> writes for its own keys, given the years that every dated series has whole.</summary>
    public Func<IReadOnlySet<int>, IEnumerable<string>> DraftKeys { get; init; } = _ => [];

    /// <summary>The warning for the hectares that the classes after the first lost, because their cells had no room.</summary>
    public Func<double, Diagnostic> LandCut { get; init; } = Messages.LandCut;

    public string[] LandsAndAll => [.. Lands, AllLand];
}
