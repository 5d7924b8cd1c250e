using System.Numerics.Tensors;
using LpService.Solver.Numerics;

namespace LpService.Solver.Problems.Norms;

/// <summary>The norm in which one solve measures: the promised one, or the Euclidean norm where that is unknown.</summary>
internal sealed class Norm
{
    /// <summary>The largest p searched.</summary>
    public const int LargestExponent = Polynomials.LargestDegree;

    private readonly double[] _transformed;

    public Norm(NormPromise promise, int dimension)
    {
        Promise = promise;
        Weights = promise.Weights?.ToArray();
        Matrix = promise.Matrix?.Select(row => row.ToArray()).ToArray();
        Width = Matrix?.Length ?? dimension;
        Exponent = HasUnknownShape ? 2 : promise.P ?? 2;
        _transformed = new double[Width];
    }

    public NormPromise Promise { get; }

    public double[]? Weights { get; }

    public double[][]? Matrix { get; }

    /// <summary>How many coordinates Pv has.</summary>
    public int Width { get; }

    /// <summary>The p that is measured in.</summary>
    public double Exponent { get; }

    /// <summary>False if the promise is only the default one, which its author may never have heard of.</summary>
    public bool IsDeclared => Promise != new NormPromise();

    public bool HasUnknownShape => Promise.UnknownWeights || Promise.UnknownMatrix;

    public bool IsFullyKnown => Promise.P is not null && !HasUnknownShape;

    /// <summary>The declared p if the guarantee covers it, else null.</summary>
    public int? EvenExponent => Promise.P is { } p && p <= LargestExponent && double.IsEvenInteger(p) ? (int)p : null;

    public double Measure(ReadOnlySpan<double> v) => Vectors.Length(Transform(v), Exponent);

    /// <summary>|w∘v| or |P|·|v|: the most that errors of size |v| can add to each coordinate. Valid until the next call.</summary>
    public ReadOnlySpan<double> TransformMagnitudes(ReadOnlySpan<double> v)
    {
        for (var i = 0; i < Width; i++)
        {
            _transformed[i] = Matrix is null ? Math.Abs(v[i]) * (Weights?[i] ?? 1) : Vectors.AbsoluteDot(Matrix[i], v);
        }

        return _transformed;
    }

    /// <summary>The size of one ulp in every coordinate of a point.</summary>
    public double Ulp(ReadOnlySpan<double> point) => Rounding.Epsilon * Vectors.Length(TransformMagnitudes(point), Exponent);

    /// <summary>w∘v, Pv or v itself. The result is valid until the next call.</summary>
    public ReadOnlySpan<double> Transform(ReadOnlySpan<double> v)
    {
        if (Weights is not null)
        {
            TensorPrimitives.Multiply(v, Weights, _transformed);
            return _transformed;
        }

        if (Matrix is null)
        {
            return v;
        }

        for (var i = 0; i < Width; i++)
        {
            _transformed[i] = TensorPrimitives.Dot(Matrix[i], v);
        }

        return _transformed;
    }
}
