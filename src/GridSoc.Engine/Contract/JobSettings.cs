using System.Text.Json;
using GridSoc.Diagnostics;
using GridSoc.Engine.Text;
using GridSoc.Science;

namespace GridSoc.Engine.Contract;

/// <summary>
/// All of a job that a result needs. It is stored in shards, so a merge has it without the run file or the inputs.
/// </summary>
internal abstract record JobSettings
{
    internal abstract JobType Type { get; }

    /// <summary>The model and its main choices, in a few words.</summary>
    internal abstract string Title { get; }

    /// <summary>The depth of soil that its results are for.</summary>
    internal virtual double DepthCm => SoilDepth.DefaultCm;

    /// <summary>An alarm if results that are set side by side are for different depths.</summary>
    public static Diagnostic[] CheckDepths(IEnumerable<JobSettings> jobs)
    {
        double[] depthsCm = [.. jobs.Select(job => job.DepthCm).Distinct()];
        return depthsCm.Length > 1 ? [Messages.DepthsDiffer(depthsCm.Min(), depthsCm.Max())] : [];
    }

    /// <summary>The question that its method answers. A study never pools cases of different kinds.</summary>
    internal virtual string Kind => Type.Name;

    /// <summary>An object whose members join the <c>settings</c> of run.json.</summary>
    public abstract JsonElement ToJson();

    /// <summary>Those of its type, or one of them for each scenario.</summary>
    public virtual IEnumerable<Quantity> Quantities() =>
        Type.Quantities.Select(quantity => QuantityMaps.WithPreview(quantity, Type));

    /// <summary>What the kernel itself adds up for each zone.</summary>
    public virtual IEnumerable<SumSpec> Sums() => [];

    /// <summary>Null if its inputs' errors are all that it has.</summary>
    public virtual ErrorPlan? OwnErrors() => null;

    /// <summary>The maps of which the report needs a coarse copy.</summary>
    public virtual IEnumerable<MapSpec> Previews() =>
        Quantities().Select(quantity => QuantityMaps.Of(quantity, Type.AllLand));

    /// <summary>The bits of <see cref="IKernel.Flags"/>. If gaps are filled, the last is the pipeline's flag for that.</summary>
    public virtual FlagBit[] QualityBits(bool fills) =>
        fills ? [FlagBit.MissingInput, FlagBit.Filled(2)] : [FlagBit.MissingInput];

    /// <summary>What must agree between shards. Nodes may mount the same files in different places.</summary>
    public virtual JobSettings WithoutPaths() => this;

    /// <summary>What <c>gridsoc check</c> says of the job itself, beside its layers.</summary>
    public virtual IEnumerable<TextBlock> Review(Zone[] zones, Summary summary) => [];

    /// <summary>Adds the job's own errors and warnings about the totals.</summary>
    public virtual void Check(Zone[] zones, Summary summary, Findings findings) { }
}
