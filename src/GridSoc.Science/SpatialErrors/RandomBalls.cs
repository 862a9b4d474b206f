using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static GridSoc.Science.SpatialErrors.RandomBits;

namespace GridSoc.Science.SpatialErrors;

/// <summary>A random field with the spherical or the exponential correlation.</summary>
/// <remarks>
/// Space is cut into cubes at a random offset, and the ball in each cube gets a random value. Two points then share a
/// value with exactly the spherical correlation. Several such layers are added; with diameters drawn from the density
/// (L + L²) exp(−L) / 3, they give the exponential one. The balls' values are uniform, which makes up for the
/// gaps between them: the sum is closer to normal than with normal values.
/// </remarks>
internal static class RandomBalls
{
    private const int Layers = 16;
    private const int DiametersInALayer = 256;
    private const double BallInCube = Math.PI / 6;

    /// <summary>Single precision cannot place a cell among more cubes. Smaller balls hold one cell each anyway.</summary>
    private const double MostCubesAcross = 1 << 16;

    /// <summary>Odd numbers that make one key of a cube's three coordinates.</summary>
    private const int KeyOfX = 0x51B54A33,
        KeyOfY = 0x2BC98389,
        KeyOfZ = 0x0CB92BA7;

    /// <summary>In ranges, at even steps of their distribution. Each layer draws from a part of its own.</summary>
    private static readonly double[] Diameters =
    [
        .. Enumerable
            .Range(0, Layers * DiametersInALayer)
            .Select(i => Diameter((i + 0.5) / (Layers * DiametersInALayer))),
    ];

    /// <summary>Adds the fading part of one draw to each cell's value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(SpatialCorrelation correlation, ulong key, DrawnCells cells, double[] values)
    {
        int width = Vector<float>.Count;
        Span<Vector<float>> sums = stackalloc Vector<float>[(cells.Count + width - 1) / width];
        for (int layer = 0; layer < Layers; layer++)
        {
            key = Mix(key);
            double diameter =
                correlation.Shape == CorrelationShape.Spherical
                    ? 1
                    : Diameters[layer * DiametersInALayer + (int)(key % DiametersInALayer)];
            AddLayer(key, Math.Max(diameter * correlation.RangeKm, cells.ExtentKm / MostCubesAcross), cells, sums);
        }

        // A uniform number within ±1 has the variance 1/3.
        double size = Math.Sqrt(3 * correlation.Fading / (Layers * BallInCube)) / int.MaxValue;
        for (int i = 0; i < sums.Length; i++)
        {
            int lower = i * width;
            int upper = lower + width / 2;
            (new Vector<double>(values, lower) + size * Vector.WidenLower(sums[i])).CopyTo(values, lower);
            (new Vector<double>(values, upper) + size * Vector.WidenUpper(sums[i])).CopyTo(values, upper);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddLayer(ulong key, double diameterKm, DrawnCells cells, Span<Vector<float>> sums)
    {
        // Places are counted in cubes, from the centre of the one that holds the first cell.
        Vector256<double> first = cells.Centres[0] / diameterKm + PointInCube(~key);
        Vector256<double> firstCube = Vector256.Round(first);
        Vector256<double> within = first - firstCube;
        long firstKey = (long)firstCube[0] * KeyOfX + (long)firstCube[1] * KeyOfY + (long)firstCube[2] * KeyOfZ;
        Vector<int> startKey = new((int)(firstKey + (long)(key >> 32)));
        Vector<float> startX = new((float)within[0]);
        Vector<float> startY = new((float)within[1]);
        Vector<float> startZ = new((float)within[2]);
        Vector<float> perKm = new((float)(1 / diameterKm));
        float[] kmX = cells.FromFirstKm[0];
        float[] kmY = cells.FromFirstKm[1];
        float[] kmZ = cells.FromFirstKm[2];

        for (int i = 0; i < sums.Length; i++)
        {
            int cell = i * Vector<float>.Count;
            Vector<float> x = startX + perKm * new Vector<float>(kmX, cell);
            Vector<float> y = startY + perKm * new Vector<float>(kmY, cell);
            Vector<float> z = startZ + perKm * new Vector<float>(kmZ, cell);
            Vector<float> cubeX = Vector.Round(x);
            Vector<float> cubeY = Vector.Round(y);
            Vector<float> cubeZ = Vector.Round(z);
            Vector<int> cubeKey =
                startKey
                + Vector.ConvertToInt32Native(cubeX) * KeyOfX
                + Vector.ConvertToInt32Native(cubeY) * KeyOfY
                + Vector.ConvertToInt32Native(cubeZ) * KeyOfZ;
            x -= cubeX;
            y -= cubeY;
            z -= cubeZ;
            Vector<int> isInBall = Vector.LessThan(x * x + y * y + z * z, new Vector<float>(0.25f));
            sums[i] += Vector.ConvertToSingle(Scrambled(cubeKey) & isInBall);
        }
    }

    /// <summary>The last step of MurmurHash3, by Austin Appleby, less its change to the lowest bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> Scrambled(Vector<int> key)
    {
        key = (key ^ key >>> 16) * unchecked((int)0x85EBCA6B);
        return (key ^ key >>> 13) * unchecked((int)0xC2B2AE35);
    }

    /// <summary>The diameter, in ranges, that this share of the balls exceed. Newton's method, on the share's logarithm.</summary>
    private static double Diameter(double share)
    {
        double target = Math.Log(share);
        double diameter = 3 - target;
        for (int step = 0; step < 30; step++)
        {
            double series = 1 + diameter + diameter * diameter / 3;
            double change = (Math.Log(series) - diameter - target) * 3 * series / (diameter + diameter * diameter);
            diameter += change;
            if (Math.Abs(change) < 1e-3)
                break;
        }
        return diameter;
    }
}
