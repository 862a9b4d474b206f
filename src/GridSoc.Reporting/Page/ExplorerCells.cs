using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text.Json;
using GridSoc.Engine.Contract;
using GridSoc.Geo.Rasters;
using GridSoc.Reporting.Maps;

namespace GridSoc.Reporting.Page;

/// <summary>
/// The cells of the page's map. Only pixels that hold land are stored, each as two bytes for a layer. Where that would
/// take too much room, pixels are joined.
/// </summary>
internal sealed class ExplorerCells
{
    private const ushort NoValue = ushort.MaxValue;

    private readonly CoarseMaps maps;
    private readonly int joined,
        width,
        height;

    /// <summary>For each pixel of the previews, the place of its joined pixel among those that hold land, or −1.</summary>
    private readonly int[] places;

    private readonly byte[] holdsLand;

    /// <summary>For each joined pixel that holds land: the bits that any of its cells has.</summary>
    private readonly byte[] flags;

    /// <summary>For each joined pixel that holds land. They are 0 between layers.</summary>
    private readonly double[] sums,
        weights;

    /// <summary><paramref name="arrays"/> counts the layers and their shares.</summary>
    public ExplorerCells(CoarseMaps maps, int arrays, int mostBytes)
    {
        this.maps = maps;
        Window frame = maps.Aggregates.Frame;
        float[] land = maps.Shares(maps.OfAllLand);
        ReadOnlySpan<float> cellFlags = maps.Aggregates.Flags;
        bool[] filled;
        int count;
        do
        {
            joined++;
            (width, height) = ((frame.Width - 1) / joined + 1, (frame.Height - 1) / joined + 1);
            places = JoinedPixels(frame);
            filled = new bool[width * height];
            for (int i = 0; i < land.Length; i++)
                filled[places[i]] |= land[i] > 0 || cellFlags[i] > 0;
            count = filled.AsSpan().Count(true);
        } while (count * (2L * arrays + 1) > mostBytes);

        sums = new double[count];
        weights = new double[count];
        holdsLand = new byte[(filled.Length + 7) / 8];
        int[] ranks = new int[filled.Length];
        for (int pixel = 0, rank = 0; pixel < filled.Length; pixel++)
        {
            if (!filled[pixel])
                continue;
            holdsLand[pixel / 8] |= (byte)(1 << (pixel % 8));
            ranks[pixel] = rank++;
        }
        for (int i = 0; i < places.Length; i++)
            places[i] = filled[places[i]] ? ranks[places[i]] : -1;

        flags = new byte[count];
        for (int i = 0; i < places.Length; i++)
            if (cellFlags[i] > 0)
                flags[places[i]] |= (byte)((int)cellFlags[i] % ReportAggregates.HasLand);
    }

    /// <summary>The side of a pixel, in the run's cells.</summary>
    public int Step => joined * maps.Aggregates.Step;

    public void WriteFrame(Utf8JsonWriter json)
    {
        json.WriteNumber("step", Step);
        json.WriteNumber("width", width);
        json.WriteNumber("height", height);
        json.WriteBase64String("holdsLand", holdsLand);
        json.WriteBase64String("flags", flags);
    }

    /// <summary>Area-weighted means.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WriteValues(Utf8JsonWriter json, MapSpec preview)
    {
        ReadOnlySpan<float> hectares = maps.Aggregates.Hectares(preview.Name),
            values = maps.Aggregates.Sums(preview.Name);
        for (int i = 0; i < values.Length; i++)
        {
            if (!(hectares[i] > 0))
                continue;
            sums[places[i]] += values[i];
            weights[places[i]] += hectares[i];
        }
        WriteRatios(json);
    }

    /// <summary>In percent of the pixel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WriteShares(Utf8JsonWriter json, MapSpec preview)
    {
        float[] shares = maps.Shares(preview);

        for (int i = 0; i < shares.Length; i++)
        {
            if (places[i] < 0 || !(maps.PixelHa[i] > 0))
                continue;
            sums[places[i]] += 100 * shares[i] * maps.PixelHa[i];
            weights[places[i]] += maps.PixelHa[i];
        }
        WriteRatios(json);
    }

    /// <summary>As whole hundredths above the least, or as tenths or more where those would not fit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteRatios(Utf8JsonWriter json)
    {
        double least = 0,
            most = 0;
        for (int i = 0; i < sums.Length; i++)
        {
            sums[i] /= weights[i];
            if (double.IsFinite(sums[i]))
                (least, most) = (Math.Min(least, sums[i]), Math.Max(most, sums[i]));
        }
        int decimals = Math.Min(2, (int)Math.Floor(Math.Log10((NoValue - 2) / Math.Max(most - least, 1))));
        double scale = Math.Pow(10, decimals),
            offset = Math.Round(least * scale);
        ushort[] packed = new ushort[sums.Length];
        for (int i = 0; i < sums.Length; i++)
            packed[i] = double.IsFinite(sums[i]) ? (ushort)(Math.Round(sums[i] * scale) - offset) : NoValue;
        json.WriteStartObject();
        json.WriteNumber("decimals", decimals);
        json.WriteNumber("offset", offset);
        json.WriteBase64String("packed", MemoryMarshal.AsBytes(packed.AsSpan()));
        json.WriteEndObject();
        Array.Clear(sums);
        Array.Clear(weights);
    }

    private int[] JoinedPixels(Window frame)
    {
        int[] pixels = new int[frame.Cells];
        for (int y = 0; y < frame.Height; y++)
        for (int x = 0; x < frame.Width; x++)
            pixels[y * frame.Width + x] = y / joined * width + x / joined;
        return pixels;
    }
}
