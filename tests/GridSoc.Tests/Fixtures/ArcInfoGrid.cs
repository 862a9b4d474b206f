using System.Buffers.Binary;

namespace GridSoc.Tests.Fixtures;

/// <summary>A square ArcInfo grid of floats in one block. GDAL reads this format but cannot write it.</summary>
internal static class ArcInfoGrid
{
    public static void Write(string folder, float[] cells, int side, double size)
    {
        void Save(string name, int length, params (int At, object Value)[] fields)
        {
            byte[] bytes = new byte[length];
            foreach ((int at, object value) in fields)
            {
                if (value is int whole)
                    BinaryPrimitives.WriteInt32BigEndian(bytes.AsSpan(at), whole);
                else if (value is float single)
                    BinaryPrimitives.WriteSingleBigEndian(bytes.AsSpan(at), single);
                else
                    BinaryPrimitives.WriteDoubleBigEndian(bytes.AsSpan(at), (double)value);
            }
            File.WriteAllBytes(Path.Combine(Directory.CreateDirectory(folder).FullName, name), bytes);
        }
        Save(
            "hdr.adf",
            308,
            (0, 0x47524944),
            (4, 0x312E3200),
            (16, 2),
            (256, size),
            (264, size),
            (288, 1),
            (292, 1),
            (296, side),
            (300, 1),
            (304, side)
        );
        Save("dblbnd.adf", 32, (16, side * size), (24, side * size));
        Save("sta.adf", 32, (8, 100.0));
        Save("w001001x.adf", 108, (0, 0x270A), (4, -1004), (24, 54), (100, 50), (104, 2 * cells.Length));
        Save(
            "w001001.adf",
            102 + 4 * cells.Length,
            [(0, 0x270A), (98, 2 * cells.Length), .. cells.Select((cell, i) => (102 + 4 * i, (object)cell))]
        );
    }
}
