using System.Text.Json;
using GridSoc.Engine.Diagnostics;
using GridSoc.Engine.Inputs;
using GridSoc.Engine.Planning;
using GridSoc.Engine.Results;
using GridSoc.Engine.Text;
using GridSoc.Engine.Tiles;
using GridSoc.Geo.Rasters;
using GridSoc.Science;
using GridSoc.Science.SpatialErrors;

namespace GridSoc.Engine.Jobs;

/// <summary>A method on a grid. List a new one in <see cref="JobTypes"/>.</summary>
/// <param name="Name">How stored results name it.</param>
/// <param name="Models">The values of <c>[model] name</c> that choose it.</param>
/// <param name="Inputs">What it takes under <c>[inputs]</c>, beside the cropland.</param>
/// <param name="Read">Reads its own keys of a run file, whose inputs have been read.</param>
/// <param name="Restore">Reads what <see cref="JobSettings.ToJson"/> wrote into a shard.</param>
internal sealed record JobType(
    string Name,
    string[] Models,
    InputDeclaration[] Inputs,
    Func<RunFile, Job> Read,
    Func<JsonElement, JobSettings> Restore
)
{
    /// <summary>Reads where the land is from <c>[inputs]</c>.</summary>
    public Func<Section, List<LayerSpec>> ReadLand { get; init; } = CroplandInputs.Read;

    /// <summary>The inputs that <see cref="ReadLand"/> takes.</summary>
    public InputDeclaration[] Land { get; init; } = CroplandInputs.Declared;

    /// <summary>The lines that <c>init</c> writes for its own keys, given the years that every dated series has whole.</summary>
    public Func<IReadOnlySet<int>, IEnumerable<string>> DraftKeys { get; init; } = _ => [];
}

/// <summary>A job as one run file sets it up. Every thread reads it, and none changes it.</summary>
internal abstract class Job
{
    /// <summary>Layers that it reads beside its declared inputs.</summary>
    public virtual IEnumerable<LayerSpec> OwnLayers => [];

    /// <summary>Files that it reads beside its layers.</summary>
    public virtual IEnumerable<string> OwnFiles => [];

    /// <summary>Every map that it can make.</summary>
    public abstract IEnumerable<MapSpec> Maps { get; }

    public abstract JobSettings Settings { get; }

    /// <summary>The most cells that its kernel takes at once.</summary>
    public virtual int BatchSize => PackedCells.Capacity;

    /// <summary>
    /// The layer that gives the share of the cropland which a volume of water is spread over; null for all of it.
    /// </summary>
    public virtual LayerSpec? WateredShare => null;

    /// <summary>The land that a layer's volume of water is spread over.</summary>
    public virtual LandType LandWateredBy(LayerSpec layer) => LandType.Cropland;

    /// <summary>Adds the problems that show only once the regions are known.</summary>
    public virtual void CheckZones(int zones) { }

    /// <summary>Adds those that show once the layers are open and the grid is chosen.</summary>
    public virtual void CheckPlan(IReadOnlyList<Layer> layers, Grid grid, Findings findings) { }

    /// <summary>Makes one thread's kernel, which will find each batch in <paramref name="cells"/>.</summary>
    public abstract IKernel CreateKernel(Settings settings, PackedCells cells);
}

/// <summary>
/// All of a job that a result needs. It is stored in shards, so a merge has it without the run file or the inputs.
/// </summary>
internal abstract record JobSettings
{
    /// <summary>The model and its main choices, in a few words.</summary>
    internal abstract string Title { get; }

    /// <summary>What the kernel adds up for each zone, in order.</summary>
    public abstract IEnumerable<SumSpec> Sums();

    /// <summary>
    /// The sources of error whose variance the pipeline sums over pairs of cells, as
    /// <see cref="CorrelatedErrors.Sum"/>.
    /// </summary>
    public virtual IEnumerable<SpatialCorrelation> Correlations() => [];

    /// <summary>The maps of which the report needs a coarse copy.</summary>
    public virtual IEnumerable<MapSpec> Previews() => [];

    /// <summary>An object whose members join the <c>settings</c> of run.json.</summary>
    public abstract JsonElement ToJson();

    /// <summary>What must agree between shards. Nodes may mount the same files in different places.</summary>
    public virtual JobSettings WithoutPaths() => this;

    /// <summary>Adds the job's own errors and warnings about the totals.</summary>
    public virtual void Check(Settings settings, Zone[] zones, Summary summary, Findings findings) { }
}
