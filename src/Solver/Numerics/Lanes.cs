using System.Numerics;
using System.Runtime.Intrinsics;

namespace LpService.Solver.Numerics;

/// <summary>A machine vector of doubles, so that each kernel is written once for every width.</summary>
internal interface ILanes<TSelf>
    where TSelf : struct, ILanes<TSelf>
{
    static abstract int Count { get; }

    static abstract TSelf All(double value);

    static abstract TSelf Load(ref double source, nint offset);

    /// <summary>a·b + c.</summary>
    static abstract TSelf MultiplyAdd(TSelf a, TSelf b, TSelf c);

    static abstract TSelf operator +(TSelf a, TSelf b);

    static abstract TSelf operator *(TSelf a, TSelf b);

    void Store(ref double destination, nint offset);

    double Sum();
}

/// <summary>AVX-512, which <see cref="Vector{T}"/> does not use by default.</summary>
internal readonly struct WideLanes(Vector512<double> value) : ILanes<WideLanes>
{
    private readonly Vector512<double> _value = value;

    public static bool IsSupported => Vector512.IsHardwareAccelerated;

    public static int Count => Vector512<double>.Count;

    public static WideLanes All(double value) => new(Vector512.Create(value));

    public static WideLanes Load(ref double source, nint offset) => new(Vector512.LoadUnsafe(ref source, (nuint)offset));

    public static WideLanes MultiplyAdd(WideLanes a, WideLanes b, WideLanes c) =>
        new(Vector512.MultiplyAddEstimate(a._value, b._value, c._value));

    public static WideLanes operator +(WideLanes a, WideLanes b) => new(a._value + b._value);

    public static WideLanes operator *(WideLanes a, WideLanes b) => new(a._value * b._value);

    public void Store(ref double destination, nint offset) => _value.StoreUnsafe(ref destination, (nuint)offset);

    public double Sum() => Vector512.Sum(_value);
}

/// <summary>AVX2, NEON, or whatever else the machine has.</summary>
internal readonly struct PortableLanes(Vector<double> value) : ILanes<PortableLanes>
{
    private readonly Vector<double> _value = value;

    public static int Count => Vector<double>.Count;

    public static PortableLanes All(double value) => new(new Vector<double>(value));

    public static PortableLanes Load(ref double source, nint offset) => new(Vector.LoadUnsafe(ref source, (nuint)offset));

    public static PortableLanes MultiplyAdd(PortableLanes a, PortableLanes b, PortableLanes c) =>
        new(Vector.MultiplyAddEstimate(a._value, b._value, c._value));

    public static PortableLanes operator +(PortableLanes a, PortableLanes b) => new(a._value + b._value);

    public static PortableLanes operator *(PortableLanes a, PortableLanes b) => new(a._value * b._value);

    public void Store(ref double destination, nint offset) => _value.StoreUnsafe(ref destination, (nuint)offset);

    public double Sum() => Vector.Sum(_value);
}
