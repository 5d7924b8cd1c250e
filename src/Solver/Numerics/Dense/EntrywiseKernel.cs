using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace LpService.Solver.Numerics.Dense;

/// <summary>A function of one or two numbers, applied to whole arrays. A function of one number ignores its second argument.</summary>
internal abstract class EntrywiseKernel
{
    public static EntrywiseKernel Of(Func<double, double> function) => new Unary(function);

    public static EntrywiseKernel Of(Func<double, double, double> function) => new Binary(function);

    public abstract double At(double a, double b);

    /// <summary>Each argument is as long as the result, or is one number for all entries. The result may be an argument.</summary>
    public abstract void Apply(ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> result);

    private sealed class Unary(Func<double, double> function) : EntrywiseKernel
    {
        public override double At(double a, double b) => function(a);

        public override void Apply(ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> result)
        {
            for (var i = 0; i < result.Length; i++)
            {
                result[i] = function(a[i]);
            }
        }
    }

    private sealed class Binary(Func<double, double, double> function) : EntrywiseKernel
    {
        public override double At(double a, double b) => function(a, b);

        public override void Apply(ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> result)
        {
            for (var i = 0; i < result.Length; i++)
            {
                result[i] = function(a[a.Length == 1 ? 0 : i], b[b.Length == 1 ? 0 : i]);
            }
        }
    }
}

/// <summary>
/// A vectorised kernel. TensorPrimitives has the same loops, but starts each process unoptimised, which is when the one large
/// constant of a job is computed.
/// </summary>
internal sealed class VectorKernel<T> : EntrywiseKernel
    where T : struct, IVectorFunction
{
    // Below this length a plain loop is as quick.
    private const int ShortestVectorised = 8;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Run(ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> result)
    {
        for (var i = result.Length >= ShortestVectorised ? RunVectors(a, b, result) : 0; i < result.Length; i++)
        {
            result[i] = T.Of(a[a.Length == 1 ? 0 : i], b[b.Length == 1 ? 0 : i]);
        }
    }

    public override double At(double a, double b) => T.Of(a, b);

    public override void Apply(ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> result) => Run(a, b, result);

    /// <summary>Returns how many entries it wrote.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int RunVectors(ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> result)
    {
        var target = MemoryMarshal.Cast<double, Vector<double>>(result);
        var left = MemoryMarshal.Cast<double, Vector<double>>(a);
        var right = MemoryMarshal.Cast<double, Vector<double>>(b);
        if (a.Length == 1)
        {
            var number = new Vector<double>(a[0]);
            for (var i = 0; i < target.Length; i++)
            {
                target[i] = T.Of(number, right[i]);
            }
        }
        else
        {
            var number = new Vector<double>(b[0]);
            for (var i = 0; i < target.Length; i++)
            {
                target[i] = T.Of(left[i], b.Length == 1 ? number : right[i]);
            }
        }

        return target.Length * Vector<double>.Count;
    }
}
