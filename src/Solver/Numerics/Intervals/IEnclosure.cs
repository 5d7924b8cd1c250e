using System.Numerics;

namespace LpService.Solver.Numerics.Intervals;

/// <summary>What sums, products and extrema need of a set of numbers, so that one loop serves plain and compensated intervals.</summary>
internal interface IEnclosure<T> : IAdditionOperators<T, T, T>, IMultiplyOperators<T, T, T>, IUnaryNegationOperators<T, T>
    where T : struct, IEnclosure<T>
{
    static abstract implicit operator T(double value);

    static abstract T Max(T a, T b);

    static abstract T Min(T a, T b);

    static abstract T Read(IntervalArray array, int entry);

    void Write(IntervalArray array, int entry);
}
