using System.Numerics.Tensors;
using LpService.Solver.Numerics;
using LpService.Solver.Problems.Derivatives;
using LpService.Solver.Problems.Maps;

namespace LpService.Solver.Proofs.Local;

/// <summary>
/// Recognises the two usual lines of fixed points, with one product each. A homogeneous map, such as Sinkhorn's, has J·x = f(x) by
/// Euler's theorem; and one that commutes with a shift has J·1 = 1.
/// </summary>
internal static class LineProbe
{
    /// <summary>What rounding may leave of either identity, as a share.</summary>
    private const double Agreement = 1e-12;

    /// <summary>A homogeneous map that is merely on its way to 0 has a residual above this share of the point.</summary>
    private const double LargestDrift = 1e-6;

    public static bool Finds(Derivative derivative, Evaluation answer)
    {
        var product = new double[answer.Point.Length];
        var ones = new double[product.Length];
        Array.Fill(ones, 1);
        derivative.MoveTo(answer.Point);
        return Takes(ones, ones)
            || (Vectors.Largest(answer.Residual) < LargestDrift * Vectors.Largest(answer.Point) && Takes(answer.Point, answer.Image));

        bool Takes(double[] direction, double[] to)
        {
            derivative.Multiply(direction, product);
            TensorPrimitives.Subtract(product, to, product);
            return Vectors.Largest(product) <= Agreement * Vectors.Largest(to);
        }
    }
}
