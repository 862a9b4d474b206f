using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace GridSoc.Geo.Tiff;

/// <summary>The checksum that ends a zlib stream (RFC 1950).</summary>
internal static unsafe class Adler32
{
    /// <summary>Each lane keeps its own running sums, and they are weighted by the bytes' places at the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static uint Of(uint* values, int count)
    {
        const int Modulus = 65_521,
            Stretch = 256 * 8;
        ulong low = 1,
            high = 0;
        Vector256<uint> evenBytes = Vector256.Create(0x00FF_00FFu);
        for (int first = 0; first < count; first += Stretch)
        {
            int end = Math.Min(count, first + Stretch);
            // Each half of a lane adds up one of its value's bytes, and 256 bytes cannot overflow it.
            Vector256<uint> even = default,
                odd = default,
                earlier = default;
            for (int i = first; i < end; i += 8)
            {
                Vector256<uint> next = Vector256.Load(values + i);
                earlier +=
                    (even & Vector256.Create(0xFFFFu)) + (even >> 16) + (odd & Vector256.Create(0xFFFFu)) + (odd >> 16);
                even += next & evenBytes;
                odd += (next >> 8) & evenBytes;
            }
            high += low * 4 * (ulong)(end - first) + 32UL * Vector256.Sum(earlier);
            for (int lane = 0; lane < 8; lane++)
            {
                ulong b0 = even[lane] & 0xFFFF,
                    b1 = odd[lane] & 0xFFFF,
                    b2 = even[lane] >> 16,
                    b3 = odd[lane] >> 16;
                low += b0 + b1 + b2 + b3;
                high += (ulong)(32 - 4 * lane) * (b0 + b1 + b2 + b3) - b1 - 2 * b2 - 3 * b3;
            }
            low %= Modulus;
            high %= Modulus;
        }
        return (uint)(high << 16 | low);
    }
}
