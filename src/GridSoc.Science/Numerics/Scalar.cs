namespace GridSoc.Science.Numerics;

/// <summary>One double: a site, and the reference that the vector types are tested against.</summary>
internal readonly record struct Scalar(double Value) : ILanes<Scalar>
{
    public static int Count => 1;

    public static implicit operator Scalar(double value) => new(value);

    public static Scalar operator +(Scalar a, Scalar b) => a.Value + b.Value;

    public static Scalar operator -(Scalar a, Scalar b) => a.Value - b.Value;

    public static Scalar operator *(Scalar a, Scalar b) => a.Value * b.Value;

    public static Scalar operator /(Scalar a, Scalar b) => a.Value / b.Value;

    public static Scalar operator -(Scalar a) => -a.Value;

    public static Scalar Exp(Scalar a) => Math.Exp(a.Value);

    public static Scalar Log(Scalar a) => Math.Log(a.Value);

    public static Scalar MultiplyAdd(Scalar a, Scalar b, Scalar c) => a * b + c;

    public static Scalar PowerOfTwo(Scalar bits) =>
        BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(bits.Value) << 52);

    public static Scalar Sqrt(Scalar a) => Math.Sqrt(a.Value);

    public static Scalar Detach(Scalar a) => a;

    public static bool AnyLess(Scalar a, Scalar b) => a.Value < b.Value;

    public static Scalar IfLess(Scalar a, Scalar b, Scalar then, Scalar otherwise) =>
        a.Value < b.Value ? then : otherwise;

    public static Scalar Load(double[] source, int index) => source[index];

    public void Store(double[] target, int index) => target[index] = Value;

    public double Sum() => Value;
}
