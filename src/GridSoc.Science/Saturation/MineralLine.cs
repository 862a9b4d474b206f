using GridSoc.Science.Numerics;

namespace GridSoc.Science.Saturation;

/// <summary>The question that a method answers. Results of different kinds are never pooled.</summary>
internal enum CapacityKind
{
    /// <summary>What well-managed, or the richest, cropland of such a climate and soil holds.</summary>
    Attainable,

    /// <summary>What the fine fraction of reference soils holds on average.</summary>
    MineralMean,

    /// <summary>The most that clay and silt are seen to bind.</summary>
    MineralCeiling,

    /// <summary>A user's mineral line that does not say which of those it is.</summary>
    OwnLine,
}

/// <summary>c = <c>Intercept</c> + <c>Slope</c> × F, in g C per kg of fine earth, where F is the fine fraction in %.</summary>
internal sealed record LineFit(double Intercept, double Slope, double SlopeSd);

/// <summary>The carbon that a soil's fine fraction binds. Stored in run.json and in shards.</summary>
/// <param name="Name">As a run file gives it.</param>
/// <param name="Kind">The question that it answers.</param>
/// <param name="SizeUm">The largest particle of the fine fraction: 20, or 50 for any limit from 50 to 63.</param>
/// <param name="High">For high-activity minerals.</param>
/// <param name="Low">For low-activity minerals.</param>
internal sealed record MineralLine(string Name, CapacityKind Kind, int SizeUm, LineFit High, LineFit Low)
{
    /// <summary>Read only where others quote it. The slope's error is from memory, and unconfirmed.</summary>
    public static readonly MineralLine Hassink1997 = new(
        "hassink1997",
        CapacityKind.MineralMean,
        20,
        new(4.09, 0.37, 0.04),
        new(4.09, 0.37, 0.04)
    );

    /// <summary>The errors are read only where others quote them, and may be 90 % limits.</summary>
    public static readonly MineralLine Georgiou2022 = new(
        "georgiou2022",
        CapacityKind.MineralCeiling,
        50,
        new(0, 0.86, 0.09),
        new(0, 0.48, 0.06)
    );

    /// <summary>As the preprint has it.</summary>
    public static readonly MineralLine Six2024 = new(
        "six2024",
        CapacityKind.MineralCeiling,
        50,
        new(0, 0.82, 0.04),
        new(0, 0.46, 0.04)
    );

    public static readonly MineralLine[] Published = [Hassink1997, Georgiou2022, Six2024];

    /// <summary>In g/kg, for a soil whose minerals are of low activity by the share <paramref name="low"/>.</summary>
    public T Bound<T>(T finePct, T low)
        where T : struct, IReal<T> =>
        (1 - low) * Real.Max(High.Intercept + High.Slope * finePct, 0)
        + low * Real.Max(Low.Intercept + Low.Slope * finePct, 0);

    /// <summary>From the slope's error alone, since its covariance with the intercept is unpublished.</summary>
    public T BoundSd<T>(T finePct, T low)
        where T : struct, IReal<T> => finePct * ((1 - low) * High.SlopeSd + low * Low.SlopeSd);
}

/// <summary>A mineral line, and how a run applies it. Stored in run.json and in shards.</summary>
/// <param name="Line">The line.</param>
/// <param name="Share">The share of existing carbon that is mineral-associated, where no map gives it.</param>
/// <param name="FineSilt">The share of the given silt that is finer than 20 µm.</param>
internal sealed record MineralMethod(
    MineralLine Line,
    double Share = MineralMethod.UsualShare,
    double FineSilt = MineralMethod.UsualFineSilt
)
{
    /// <summary>The ratio of sums in 430 cropland topsoils of Georgiou et al. 2022.</summary>
    public const double UsualShare = 0.75;

    public const double ShareSd = 0.1;

    /// <summary>Fitted to 219 NEON topsoil horizons.</summary>
    public const double UsualFineSilt = 0.65;

    /// <summary>Whether <see cref="Driver.Silt"/> holds sand instead.</summary>
    public bool GivesSand { get; init; }

    /// <summary>What <see cref="Driver.MineralCarbon"/> holds; null if it is not given.</summary>
    public CarbonForm? Mapped { get; init; }

    internal double MappedDepthCm { get; init; } = SoilDepth.DefaultCm;

    /// <summary>In % of the fine earth.</summary>
    public T FineFraction<T>(T clayPct, T siltOrSandPct)
        where T : struct, IReal<T>
    {
        T silt = GivesSand ? Real.Max(100 - clayPct - siltOrSandPct, 0) : Real.Min(siltOrSandPct, 100 - clayPct);
        if (Line.SizeUm == 20)
            return clayPct + FineSilt * silt;
        // Silt that ends at 20 µm lacks the coarse part.
        return FineSilt == 1 ? Real.Min(clayPct + silt / UsualFineSilt, 100) : clayPct + silt;
    }
}
