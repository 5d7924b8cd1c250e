using System.Runtime.CompilerServices;

namespace LpService.Solver.Numerics.Intervals;

/// <summary>
/// The set Head + Tail, where the tail collects the rounding errors of the head: a staggered interval. Its arithmetic has about twice
/// the digits of a double. A residual f(x) − x cancels all the leading ones, and its error is what limits the width of an enclosure.
/// </summary>
/// <param name="Head">A finite number.</param>
/// <param name="Tail">What is to be added to it.</param>
internal readonly record struct Compensated(double Head, Interval Tail) : IEnclosure<Compensated>
{
    // A product about a centre is wider than the plain one by the square of the relative width.
    private const double WidestWithHead = 1e-9;

    public Interval Rounded => Head == 0 ? Tail : Tail + Head;

    public static implicit operator Compensated(double value) => double.IsFinite(value) ? new(value, 0) : new(0, value);

    public static Compensated operator -(Compensated a) => new(-a.Head, -a.Tail);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Compensated operator +(Compensated a, Compensated b)
    {
        var sum = a.Head + b.Head;
        var error = Directed.SumError(a.Head, b.Head, sum);
        return double.IsFinite(error) ? new(sum, (b.Tail.IsZero ? a.Tail : a.Tail + b.Tail) + error) : OfRoundedSum(a, b);
    }

    public static Compensated operator -(Compensated a, Compensated b) => a + -b;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Compensated operator *(Compensated a, Compensated b)
    {
        var product = a.Head * b.Head;
        if (!Directed.HasExactError(product) || !a.Tail.IsBounded || !b.Tail.IsBounded)
        {
            return Of(a.Rounded * b.Rounded);
        }

        // (h + s)(k + t) = hk + (h + s)·t + s·k
        Interval tail = Math.FusedMultiplyAdd(a.Head, b.Head, -product);
        tail = b.Tail.IsZero ? tail : tail + (a.Rounded * b.Tail);
        tail = a.Tail.IsZero ? tail : tail + (a.Tail * b.Head);
        return new(product, tail);
    }

    /// <summary>a/b = q + (a − q·b)/b, for any q.</summary>
    public static Compensated operator /(Compensated a, Compensated b)
    {
        var divisor = b.Rounded;
        var quotient = Of(a.Rounded / divisor);
        return quotient.Head == 0 || quotient.Tail.IsZero ? quotient : new(quotient.Head, (a - (quotient.Head * b)).Rounded / divisor);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Compensated Of(Interval value) => value.IsPoint ? value.Lower : OfRange(value);

    /// <summary>max(a, b) = a + max(0, b − a).</summary>
    public static Compensated Max(Compensated a, Compensated b)
    {
        var excess = (b - a).Rounded;
        return excess switch
        {
            { IsPartial: false, Upper: <= 0 } => a,
            { IsPartial: false, Lower: >= 0 } => b,
            { IsPartial: false, IsBounded: true } when a.Head != 0 && b.Head != 0 => new(a.Head, a.Tail + Interval.Max(0, excess)),
            _ => Of(Interval.Max(a.Rounded, b.Rounded)),
        };
    }

    public static Compensated Min(Compensated a, Compensated b) => -Max(-a, -b);

    public static Compensated Read(IntervalArray array, int entry) => array.CompensatedAt(entry);

    public void Write(IntervalArray array, int entry) => array.Set(entry, this);

    public Compensated Square() => Rounded.Contains(0) ? Of(Rounded.Square()) : this * this;

    private static Compensated OfRange(Interval value) =>
        value.IsBounded && value.Width <= WidestWithHead * value.Mignitude ? new(value.Middle, value - value.Middle) : new(0, value);

    private static Compensated OfRoundedSum(Compensated a, Compensated b) => Of(a.Rounded + b.Rounded);
}
