using System.Reflection;
using System.Runtime.CompilerServices;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Jobs.Saturation;
using GridSoc.Engine.Kernels;
using GridSoc.Engine.Text;
using GridSoc.Engine.Tiles;
using GridSoc.Engine.World;
using GridSoc.Geo.Alignment;
using GridSoc.Geo.Gdal;
using GridSoc.Geo.Rasters;
using GridSoc.Geo.Regions;
using GridSoc.Geo.Tiff;

namespace GridSoc.Engine;

/// <summary>
/// Loads GDAL, and compiles the hot methods in the background before they are needed. While a library loads, the system
/// holds up every thread that starts another or makes a new native call, so only such work can use the second core.
/// </summary>
internal static class WarmUp
{
    private static Task loading = Task.CompletedTask;

    /// <summary>Call this first: its thread could not start while GDAL loads.</summary>
    public static void StartCompiling() => new Thread(Compile) { IsBackground = true }.Start();

    /// <summary>A failure is thrown again where GDAL is needed.</summary>
    public static void StartLoadingGdal() => loading = Task.Run(GdalLibrary.Load);

    /// <summary>Loads GDAL too.</summary>
    public static void StartLoadingWorldMap() => loading = Task.Run(() => WorldMap.Instance);

    /// <summary>A process that ends while GDAL loads may crash, and so lose its exit code.</summary>
    public static void Finish() => Task.WaitAny(loading);

    private static void Compile()
    {
        Toml.Parse("run.toml", "[a]\nb = { c = \"d\", e = [0.1] }");
        ShapeRepair.Dissolve([
            [new([0, 1, 1, 0], [0, 0, 1, 0])],
        ]);
        SaturationKernel.WarmUp();
        foreach (
            Type type in (Type[])
                [
                    typeof(Ring),
                    typeof(TileCoverage),
                    typeof(Outline),
                    typeof(AreaAccumulator),
                    typeof(Decoder),
                    typeof(LandShares),
                    typeof(TileInputs),
                    typeof(AlignedReader),
                    typeof(TileWorker),
                    typeof(CellPacker),
                    typeof(SummedKernel),
                    typeof(LandWeights),
                    typeof(InputTally),
                    typeof(ErrorColumn),
                    typeof(MapStatistics),
                    typeof(TileMaps),
                    typeof(BlockEncoder),
                    typeof(ValueMatcher),
                    typeof(FloatDeflater),
                    typeof(Adler32),
                    typeof(SharedCells),
                    typeof(SaturationKernel),
                    typeof(Summary),
                ]
        )
        {
            foreach (
                MethodInfo method in type.GetMethods(
                    BindingFlags.Public
                        | BindingFlags.NonPublic
                        | BindingFlags.Instance
                        | BindingFlags.Static
                        | BindingFlags.DeclaredOnly
                )
            )
            {
                if (
                    method.MethodImplementationFlags.HasFlag(MethodImplAttributes.AggressiveOptimization)
                    && !method.IsGenericMethod
                )
                    RuntimeHelpers.PrepareMethod(method.MethodHandle);
            }
        }
    }
}
