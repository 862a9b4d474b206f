using System.Text.Json;
using GridSoc.Engine.Inputs;
using GridSoc.Engine.Text;
using GridSoc.Geo.Rasters;

namespace GridSoc.Engine.Contract;

/// <summary>A job as one run file sets it up. Every thread reads it, and none changes it.</summary>
internal abstract class Job(RunFile file)
{
    public abstract JobSettings Settings { get; }

    /// <summary>The layers that it reads: the run file's inputs, unless it changes them or has more.</summary>
    public virtual IEnumerable<LayerSpec> Layers => file.Inputs;

    /// <summary>Files that it reads beside its layers.</summary>
    public virtual IEnumerable<string> OwnFiles => [];

    /// <summary>Every map that it can make.</summary>
    public virtual IEnumerable<MapSpec> Maps => QuantityMaps.Of(file, Settings.Quantities());

    /// <summary>The most cells that its kernel takes at once.</summary>
    public virtual int BatchSize => PackedCells.Capacity;

    public RunFile File => file;

    /// <summary>The job, for one whose settings depend on what its files say. Its layers must stay the same.</summary>
    public virtual Job Opened(IReadOnlyList<Layer> layers, Findings findings) => this;

    /// <summary>Adds the problems that show only once the layers are open and the grid is chosen.</summary>
    public virtual void CheckPlan(IReadOnlyList<Layer> layers, Grid grid, Findings findings) { }

    /// <summary>What must see every cell before this job can compute one; null if nothing must.</summary>
    public virtual FirstPass? StartFirstPass() => null;

    /// <summary>Makes one thread's kernel, which will find each batch in <paramref name="cells"/>.</summary>
    public abstract IKernel CreateKernel(ResultSchema schema, PackedCells cells);

    /// <summary>
    /// Makes the kernel that evaluates a batch again with shifted inputs, after <paramref name="central"/> has evaluated it.
    /// Only its <see cref="IKernel.ValuesOf"/> are read.
    /// </summary>
    public virtual IKernel CreateShiftedKernel(ResultSchema schema, PackedCells shifted, IKernel central) =>
        CreateKernel(schema, shifted);
}

/// <summary>A pass over all the land, in which the kernels gather what a job needs. It makes no maps and no totals.</summary>
internal abstract class FirstPass(RunFile file) : Job(file)
{
    public override JobSettings Settings { get; } = new NoResults(file.JobType);

    /// <summary>The job, once every cell has been seen. It must not depend on the order in which they were.</summary>
    public abstract Job Finish();

    private sealed record NoResults(JobType Of) : JobSettings
    {
        internal override JobType Type => Of;

        internal override string Title => "";

        public override JsonElement ToJson() => default;

        public override IEnumerable<Quantity> Quantities() => [];
    }
}
