using System.Runtime.InteropServices;
using GridSoc.Geo.Gdal;
using static GridSoc.Geo.NetCdf.Multidimensional;

namespace GridSoc.Geo.NetCdf;

/// <summary><c>Name</c> is the full one, which is also that of its coordinate variable.</summary>
internal sealed record NetCdfDimension(string Name, int Size);

/// <summary>One variable of an open <see cref="NetCdfFile"/>.</summary>
internal sealed unsafe class NetCdfVariable
{
    private readonly nint array;

    public NetCdfVariable(NetCdfFile file, string fullName, nint array)
    {
        File = file;
        FullName = fullName;
        this.array = array;
        Type = NumericType(GDALMDArrayGetDataType(array));
        nint* dimensions = GDALMDArrayGetDimensions(array, out nuint count);
        Dimensions = new NetCdfDimension[count];
        for (int i = 0; i < Dimensions.Length; i++)
            Dimensions[i] = new(
                Native.Text(GDALDimensionGetFullName(dimensions[i])),
                (int)Math.Min(int.MaxValue, GDALDimensionGetSize(dimensions[i]))
            );
        GDALReleaseDimensions(dimensions, count);
    }

    public NetCdfFile File { get; }
    public string FullName { get; }
    public string Name => FullName[(FullName.LastIndexOf('/') + 1)..];

    /// <summary>GDAL's number for its type; 0 if it does not hold numbers.</summary>
    public int Type { get; }

    public NetCdfDimension[] Dimensions { get; }

    /// <summary>The chunk's length along each dimension; 0 if it is stored in one piece.</summary>
    public int[] Chunk
    {
        get
        {
            ulong* sizes = GDALMDArrayGetBlockSize(array, out nuint count);
            int[] chunk = [.. new ReadOnlySpan<ulong>(sizes, (int)count).ToArray().Select(size => (int)size)];
            Native.VSIFree((nint)sizes);
            return chunk;
        }
    }

    /// <summary>From its grid mapping.</summary>
    public Crs? ReadCrs()
    {
        nint own = GDALMDArrayGetSpatialRef(array);
        Crs? crs = Crs.Of(own);
        if (own != 0)
            Native.OSRRelease(own);
        return crs;
    }

    /// <summary>The variable that an attribute names, such as its bounds.</summary>
    public NetCdfVariable? NamedBy(string attribute) => Text(attribute) is { Length: > 0 } name ? Sibling(name) : null;

    public NetCdfVariable? Sibling(string name) =>
        File.Find(FullName[..^Name.Length] + name) ?? File.Find("/" + name.TrimStart('/'));

    /// <summary>Empty if there is no such attribute.</summary>
    public string Text(string attribute) =>
        Use(attribute, "", found => Native.Text(GDALAttributeReadAsString(found)).Trim());

    public double[] Numbers(string attribute) => Use<double[]>(attribute, [], found =>
        {
            if (NumericType(GDALAttributeGetDataType(found)) == 0)
                return
                [
                    .. Native
                        .Text(GDALAttributeReadAsString(found))
                        .Split([' ', ','])
                        .Select(AttributeTable.Number)
                        .OfType<double>(),
                ];
            double* values = GDALAttributeReadAsDoubleArray(found, out nuint count);
            double[] numbers = new ReadOnlySpan<double>(values, (int)count).ToArray();
            Native.VSIFree((nint)values);
            return numbers;
        });

    public int TypeOf(string attribute) => Use(attribute, 0, found => NumericType(GDALAttributeGetDataType(found)));

    /// <summary>All the values of a small variable, unpacked.</summary>
    public double[] ReadAll()
    {
        double[] values = new double[Dimensions.Aggregate(1, (count, dimension) => checked(count * dimension.Size))];
        if (values.Length == 0)
            return values;
        Read(
            new ulong[Dimensions.Length],
            [.. Dimensions.Select(dimension => (nuint)dimension.Size)],
            Native.Float64,
            MemoryMarshal.AsBytes(values.AsSpan())
        );
        double scale = Numbers("scale_factor").FirstOrDefault(1),
            offset = Numbers("add_offset").FirstOrDefault();
        return [.. values.Select(value => value * scale + offset)];
    }

    /// <summary>Reads a box of the variable in its stored order.</summary>
    public void Read(ulong[] start, nuint[] count, int type, Span<byte> target)
    {
        using var errors = new GdalErrors();
        nint wanted = GDALExtendedDataTypeCreate(type);
        bool succeeded;
        fixed (byte* bytes = target)
            succeeded = GDALMDArrayRead(array, start, count, 0, 0, wanted, bytes, 0, 0) != 0;
        GDALExtendedDataTypeRelease(wanted);
        if (!succeeded || GdalErrors.Failure is not null)
            throw GdalFiles.Damaged(File.Path, GdalErrors.Cause);
    }

    public void Release() => GDALMDArrayRelease(array);

    /// <summary>Also releases the type.</summary>
    private static int NumericType(nint type)
    {
        int number = GDALExtendedDataTypeGetNumericDataType(type);
        GDALExtendedDataTypeRelease(type);
        return number;
    }

    private T Use<T>(string attribute, T absent, Func<nint, T> read)
    {
        using var ignored = new GdalErrors();
        nint found = GDALMDArrayGetAttribute(array, attribute);
        if (found == 0)
            return absent;
        T value = read(found);
        GDALAttributeRelease(found);
        return value;
    }
}
